using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads a turbine, and records where its water goes.</summary>
internal sealed class TurbineReader(
    AssetFieldReader fields,
    FuelReader fuels,
    WaterwayNetwork waterways,
    IReadOnlyList<Reservoir> reservoirs
)
{
    // Shares that add up to 1 as decimals may add up to slightly more as doubles.
    private const double ShareSumTolerance = 1e-9;

    // The share of its capacity at which a turbine is taken to run on average, when a change of head is valued.
    private const double DefaultReferenceLoad = 0.25;

    // Stands for a capacity that is left to the limit in m³/s.
    private static readonly Parameter NoCapacityLimit = new ConstantParameter(double.PositiveInfinity);

    private readonly CommitmentReader commitments = new(fields);

    public Turbine Read(CaseField field)
    {
        var section = OpenSection(field);
        var from = waterways.Resolve(section.GetRequired("from"));
        var sheet = new DataSheetReader(section, waterways.UnitOf(from));
        var unitsPerMwh = sheet.UnitsPerMwh;
        var arrivals = ReadArrivals(section["to"], from, unitsPerMwh);
        var maxMw = sheet.HasMaxFlow && !section.Has("maxMw") ? NoCapacityLimit : fields.ReadCapacity(section);
        var points = sheet.ReadOperatingPoints();
        var turbine = new Turbine(
            field.Name,
            from,
            unitsPerMwh,
            arrivals,
            maxMw,
            MinMw: section["minMw"]?.AsNonNegative() ?? 0,
            Cost: fields.ReadCost(section),
            Zone: fields.ReadZone(section),
            Meter: fields.ReadMeter(section)
        )
        {
            Fuel = fuels.ReadFuelUse(section),
            Commitment = commitments.Read(section, MachineKind.Turbine, maxMw),
            FullCost = section["fullCost"]?.AsNumber(),
            OperatingPoints = points,
            EfficiencySegments = EfficiencyCurveReader.FindLowerConvexHull(points),
            Head = ReadHead(section["head"], reservoirs[from], maxMw),
            TravelHours = WaterwayNetwork.ReadTravelHours(section["travelHours"], section["to"]),
        };
        if (sheet.HasLimits)
        {
            // The limits in MW depend on the head, whose usual output in turn depends on the capacity.
            turbine = sheet.ApplyLimits(turbine, reservoirs[from]);
            turbine = turbine with { Head = ReadHead(section["head"], reservoirs[from], turbine.MaxMw) };
        }

        var capacityName = sheet.HasMaxFlow ? "the capacity in MW" : "maxMw";
        fields.Limits.RequireAtMostIfConstant(section["minMw"], turbine.MinMw, capacityName, turbine.MaxMw);
        fields.Limits.RequireAtMostIfConstant(
            section["commitment"],
            turbine.Commitment?.MinMw ?? 0,
            capacityName,
            turbine.MaxMw
        );
        return turbine;
    }

    private static CaseSection OpenSection(CaseField field) =>
        field.AsSection(
            "from",
            "to",
            "maxMw",
            "minMw",
            "maxM3s",
            "minM3s",
            "powerCurve",
            "kwhPerM3",
            "cost",
            "zone",
            "meter",
            "efficiencyCurve",
            "head",
            "travelHours",
            "fuel",
            "fuelPerMwh",
            "commitment",
            "fullCost"
        );

    /// <summary>Reads the name of the one reservoir that gets all the water, or a map from names to shares.</summary>
    private static List<Destination> ReadDestinations(CaseField field)
    {
        if (!field.IsMap)
        {
            return [new Destination(field, field.AsText(), Share: 1)];
        }

        var destinations = field.AsEntries().ConvertAll(entry => new Destination(entry, entry.Name, entry.AsShare()));
        var totalShare = destinations.Sum(destination => destination.Share);
        if (totalShare > 1 + ShareSumTolerance)
        {
            throw field.CreateError(
                $"the shares add up to {totalShare:0.######}, which is more water than the turbine takes."
            );
        }

        return destinations;
    }

    /// <summary>Reads how much water each MWh brings to each reservoir below, in the unit of that reservoir.</summary>
    private List<WaterTransfer> ReadArrivals(CaseField? field, int from, double unitsPerMwh)
    {
        if (field is null)
        {
            return [];
        }

        var arrivals = new List<WaterTransfer>();
        foreach (var destination in ReadDestinations(field))
        {
            var to = waterways.Connect(from, destination.Field, destination.Name);
            var conversionFactor = waterways.UnitOf(from).ConversionFactorTo(waterways.UnitOf(to));
            arrivals.Add(new WaterTransfer(to, unitsPerMwh * destination.Share * conversionFactor));
        }

        return arrivals;
    }

    private Head? ReadHead(CaseField? field, Reservoir reservoir, Parameter maxMw)
    {
        if (field is null)
        {
            return null;
        }

        var section = field.AsSection("nominalM", "tailwaterM", "usualMw");
        if (reservoir.LevelCurve is not { } curve)
        {
            throw field.CreateError($"this needs a levelCurve on the reservoir '{reservoir.Name}'.");
        }

        var tailwaterField = section.GetRequired("tailwaterM");
        if (reservoir.IsIntake)
        {
            throw field.CreateError($"'{reservoir.Name}' holds no water, so its head cannot change.");
        }

        var tailwaterM = tailwaterField.AsNumber();
        var emptyM = curve.MetresAt(content: 0);
        if (tailwaterM >= emptyM)
        {
            throw tailwaterField.CreateError($"must lie below the empty reservoir, at {emptyM:0.##} m.");
        }

        var nominalM = section.GetRequired("nominalM").AsPositive();
        var referenceMw = fields.Parameters.ReadNonNegative(section["usualMw"], RequiredUnit.Mw);

        // A capacity that comes from a series gives no default.
        referenceMw ??= maxMw.Map(mw => mw * DefaultReferenceLoad);
        if (referenceMw is null)
        {
            throw section.CreateMissingError("usualMw");
        }

        return new Head(nominalM, tailwaterM, referenceMw);
    }

    /// <summary>A destination is a reservoir, by name, that gets a share of the turbine's water.</summary>
    private readonly record struct Destination(CaseField Field, string Name, double Share);
}
