using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads what a machine's data sheet says in m³/s, and turns it into the yield and the MW of the model.</summary>
internal sealed class DataSheetReader
{
    // One m³/s gives this many MW at a yield of 1 kWh/m³.
    private const double MwPerM3sAtOneKwhPerM3 = 3.6;

    // One m³/s that falls one metre gives this many MW without any loss.
    private const double MwPerM3sAndMetre = 0.00981;

    // Data sheets are rounded, so a point this little below the hull is not worth a note.
    private const double DipTolerance = 0.005;

    private readonly CaseSection machine;
    private readonly List<CurvePoint> curve;

    /// <param name="unit">The unit of the machine's reservoir.</param>
    public DataSheetReader(CaseSection machine, StorageUnit unit)
    {
        this.machine = machine;
        if (!unit.IsVolume)
        {
            machine.RejectFields(
                $"is for reservoirs in hm3, and this one is in {unit.Name}.",
                "maxM3s",
                "minM3s",
                "powerCurve"
            );
        }

        curve = ReadCurve(machine);
        UnitsPerMwh =
            curve.Count > 0
                ? unit.ContentPerFlowHour / curve.Max(point => point.Mw / point.M3s)
                : AssetFieldReader.ReadUnitsPerMwh(machine, unit);
    }

    /// <summary>The nominal water for one MWh. With a power curve it is that of the best point.</summary>
    public double UnitsPerMwh { get; }

    /// <summary>Whether the sheet limits the flow, so that the machine needs no <c>maxMw</c>.</summary>
    public bool HasMaxFlow => machine.Has("maxM3s") || curve.Count > 0;

    public bool HasLimits => HasMaxFlow || machine.Has("minM3s");

    private double MwPerM3s => MwPerM3sAtOneKwhPerM3 / (StorageUnit.MwhPerHm3AtOneKwhPerM3 * UnitsPerMwh);

    /// <summary>Reads the points of a turbine's power curve, or else those of its efficiency curve.</summary>
    public List<OperatingPoint> ReadOperatingPoints() =>
        curve.Count > 0
            ? curve.ConvertAll(point => new OperatingPoint(point.Mw, point.M3s * MwPerM3s))
            : EfficiencyCurveReader.ReadPoints(machine.ItemsOf("efficiencyCurve"));

    /// <summary>Reads a pump's capacity: the lower of its <c>maxMw</c> and the load at its most flow.</summary>
    public Parameter ReadPumpCapacity(AssetFieldReader fields)
    {
        if (machine["maxM3s"] is not { } maxFlow)
        {
            return fields.ReadCapacity(machine);
        }

        var givenMw = fields.Parameters.ReadNonNegative(machine["maxMw"], RequiredUnit.Mw);
        return LimitCapacity(givenMw, maxFlow.AsPositive() * MwPerM3s);
    }

    /// <summary>Gives a turbine its limits in m³/s, and narrows its range in MW to what they allow at any level.</summary>
    public Turbine ApplyLimits(Turbine turbine, Reservoir lake)
    {
        var limited = turbine with { DataSheet = ReadSheet(turbine) };
        if (limited.DataSheet.MaxWater is { } maxWater)
        {
            var fullLevel = lake.MaxLevel.MaxValue ?? lake.LevelCurve?.Contents[^1] ?? 0;
            var limitMw = limited.OutputAtLimit(maxWater, turbine.Head?.RatioAt(lake, fullLevel) ?? 1);
            limited = limited with { MaxMw = LimitCapacity(machine.Has("maxMw") ? turbine.MaxMw : null, limitMw) };
        }

        if (limited.DataSheet.MinWater is { } minWater)
        {
            var minMw = limited.OutputAtLimit(minWater, turbine.Head?.RatioAt(lake, level: 0) ?? 1);
            limited = WithMinLoad(limited, minMw);
        }

        return limited;
    }

    private static List<CurvePoint> ReadCurve(CaseSection machine)
    {
        if (machine["powerCurve"] is not { } field)
        {
            return [];
        }

        machine.RejectFields(
            "follows from the powerCurve, so give only one of the two.",
            "kwhPerM3",
            "efficiencyCurve"
        );
        var points = new List<CurvePoint>();
        foreach (var item in field.AsList())
        {
            var section = item.AsSection("m3s", "mw");
            var point = new CurvePoint(
                section.GetRequired("m3s").AsNonNegative(),
                section.GetRequired("mw").AsNonNegative()
            );
            if (point is { M3s: 0, Mw: > 0 })
            {
                throw item.CreateError($"{point.Mw} MW cannot come from no water.");
            }

            if (points.Count > 0 && (point.M3s <= points[^1].M3s || point.Mw <= points[^1].Mw))
            {
                throw item.CreateError(
                    $"the points must rise in both m3s and mw, but {point.Mw} MW at {point.M3s} m³/s "
                        + $"comes after {points[^1].Mw} MW at {points[^1].M3s} m³/s."
                );
            }

            // A point without output lies below the hull, whatever the others are.
            if (point.Mw > 0 || points.Count > 0)
            {
                points.Add(point);
            }
        }

        return points.Count > 0 ? points : throw field.CreateError("needs a point with an output above 0.");
    }

    private Turbine WithMinLoad(Turbine turbine, double minMw)
    {
        machine.RejectFields("and minM3s both give the least load, so give only one of the two.", "minMw");
        if (turbine.MaxMw is ConstantParameter capacity && minMw > capacity.Number)
        {
            throw machine["minM3s"]!.CreateError(
                $"gives {minMw:0.##} MW, which is above maxMw, {capacity.Number:0.##}."
            );
        }

        if (turbine.Commitment is not { } commitment)
        {
            return turbine with { MinMw = minMw };
        }

        return turbine with
        {
            MinMw = minMw,
            Commitment = commitment with { MinMw = Math.Max(commitment.MinMw, minMw) },
        };
    }

    private Parameter LimitCapacity(Parameter? givenMw, double limitMw)
    {
        if (givenMw is null)
        {
            return new ConstantParameter(limitMw);
        }

        return givenMw.Map(mw => Math.Min(mw, limitMw))
            ?? throw machine["maxMw"]!.CreateError("cannot be a series beside maxM3s or a powerCurve.");
    }

    private DataSheet ReadSheet(Turbine turbine)
    {
        var maxM3s = machine["maxM3s"]?.AsPositive() ?? curve.LastOrDefault()?.M3s;
        var minM3s = machine["minM3s"]?.AsNonNegative();
        if (curve.Count > 0 && maxM3s > curve[^1].M3s)
        {
            throw machine["maxM3s"]!.CreateError($"lies beyond the powerCurve, which ends at {curve[^1].M3s} m³/s.");
        }

        if (minM3s > maxM3s)
        {
            throw machine["minM3s"]!.CreateError($"{minM3s} is above the most discharge, which is {maxM3s} m³/s.");
        }

        if (curve.Count > 0 && turbine.Head is { } head && MwPerM3s > MwPerM3sAndMetre * head.NominalM)
        {
            throw machine["powerCurve"]!.CreateError(
                $"yields {MwPerM3s:0.###} MW per m³/s, but water that falls the nominalM of {head.NominalM} m "
                    + $"has only {MwPerM3sAndMetre * head.NominalM:0.###}."
            );
        }

        return new DataSheet(minM3s * MwPerM3s, maxM3s * MwPerM3s, HasPowerCurve: curve.Count > 0)
        {
            DipsM3s = [.. curve.Where(point => IsDip(point, turbine)).Select(point => point.M3s)],
        };
    }

    private bool IsDip(CurvePoint point, Turbine turbine) =>
        point.Mw > turbine.EfficiencySegments[0].ToMw
        && point.Mw < (1 - DipTolerance) * turbine.OutputFrom(point.M3s * MwPerM3s, headRatio: 1);

    private sealed record CurvePoint(double M3s, double Mw);
}
