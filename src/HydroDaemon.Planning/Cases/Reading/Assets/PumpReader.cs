using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads the pumps of a case, after its turbines.</summary>
internal sealed class PumpReader(AssetFieldReader fields, WaterwayNetwork waterways, IReadOnlyList<Turbine> turbines)
{
    private readonly CommitmentReader commitments = new(fields);

    /// <summary>The indexes of the turbines that some pump read so far is the other half of.</summary>
    private readonly HashSet<int> reversedTurbines = [];

    public Pump Read(CaseField field)
    {
        var section = field.AsSection(
            "to",
            "from",
            "maxMw",
            "maxM3s",
            "efficiency",
            "kwhPerM3",
            "cost",
            "zone",
            "meter",
            "gridFee",
            "reverses",
            "commitment"
        );
        var lift = ReadLift(section);
        var source = ReadSource(section["from"], lift);
        var maxMw = new DataSheetReader(section, waterways.UnitOf(lift.Reservoir)).ReadPumpCapacity(fields);
        return new Pump(
            field.Name,
            To: lift,
            From: source,
            MaxMw: maxMw,
            Cost: fields.ReadCost(section),
            Zone: fields.ReadZone(section),
            Meter: fields.ReadMeter(section)
        )
        {
            Commitment = commitments.Read(section, MachineKind.Pump, maxMw),
            GridFee = fields.Parameters.ReadSigned(section["gridFee"], RequiredUnit.Price) ?? Parameter.Zero,
            ReversibleTurbine = ReadReversibleTurbine(section["reverses"]),
        };
    }

    /// <summary>Reads which reservoir the pump fills, and how much one MWh of consumption adds to it.</summary>
    private WaterTransfer ReadLift(CaseSection section)
    {
        var reservoir = waterways.Resolve(section.GetRequired("to"));
        var unit = waterways.UnitOf(reservoir);
        if (unit.IsVolume)
        {
            section.RejectFields(
                "is for reservoirs counted in energy. With hm3, give the kwhPerM3 that the pump uses.",
                "efficiency"
            );
            return new WaterTransfer(reservoir, AssetFieldReader.ReadUnitsPerMwh(section, unit));
        }

        var losslessUnitsPerMwh = AssetFieldReader.ReadUnitsPerMwh(section, unit);
        var efficiency = ReadEfficiency(section.GetRequired("efficiency"), reservoir);
        return new WaterTransfer(reservoir, losslessUnitsPerMwh * efficiency);
    }

    // Compressed air that is burnt with fuel yields more power than it took to store, so its efficiency may exceed 1.
    private double ReadEfficiency(CaseField field, int reservoir)
    {
        var feedsFuelledTurbine = turbines.Any(turbine => turbine.From == reservoir && turbine.Fuel is not null);
        return feedsFuelledTurbine ? field.AsPositive() : field.AsPositiveShare();
    }

    /// <summary>Reads which reservoir the pump draws from. That loses the lifted water, in its own unit.</summary>
    private WaterTransfer? ReadSource(CaseField? field, WaterTransfer lift)
    {
        if (field is null)
        {
            return null;
        }

        var source = waterways.ResolveCompatible(lift.Reservoir, field, field.AsText());
        if (source == lift.Reservoir)
        {
            throw field.CreateError("a pump cannot fill the reservoir it draws from.");
        }

        var conversionFactor = waterways.UnitOf(lift.Reservoir).ConversionFactorTo(waterways.UnitOf(source));
        return new WaterTransfer(source, lift.UnitsPerMwh * conversionFactor);
    }

    private int? ReadReversibleTurbine(CaseField? field)
    {
        if (field is null)
        {
            return null;
        }

        var turbine = field.AsIndexIn(fields.NamesIn("turbines"), "turbine");
        if (reversedTurbines.Contains(turbine))
        {
            throw field.CreateError($"another pump already reverses '{field.AsText()}'.");
        }

        reversedTurbines.Add(turbine);
        return turbine;
    }
}
