using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads thermal and renewable plants, which both become a <see cref="Generator"/>.</summary>
internal sealed class GeneratorReader(AssetFieldReader fields, FuelReader fuels)
{
    private readonly CommitmentReader commitments = new(fields);

    public Generator ReadThermal(CaseField field)
    {
        var section = field.AsSection(
            "minMw",
            "maxMw",
            "cost",
            "zone",
            "fuel",
            "fuelPerMwh",
            "costSteps",
            "commitment",
            "fullCost",
            "meter"
        );
        if (section.Has("commitment"))
        {
            section.RejectFields(
                "is a duty to run. The least load of a unit that may stop is commitment.minMw.",
                "minMw"
            );
        }
        else
        {
            section.RejectFields("tells whether a unit with a commitment is on.", "meter");
        }

        var minMw = fields.Parameters.ReadNonNegative(section["minMw"], RequiredUnit.Mw) ?? Parameter.Zero;
        var maxMw = fields.ReadCapacity(section);
        var thermal = new Generator(field.Name, minMw, maxMw, fields.ReadCost(section), fields.ReadZone(section))
        {
            IsThermal = true,
            Fuel = fuels.ReadFuelUse(section),
            CostSteps = ReadCostSteps(section["costSteps"]),
            Commitment = commitments.Read(section, MachineKind.Generator, maxMw),
            FullCost = section["fullCost"]?.AsNumber(),
            Meter = fields.ReadMeter(section),
        };
        fields.Limits.RequireAtMost(section["minMw"], minMw, "maxMw", maxMw);
        return thermal;
    }

    public Generator ReadRenewable(CaseField field)
    {
        var section = field.AsSection("availableMw", "cost", "zone", "fullCost");
        return new Generator(
            field.Name,
            MinMw: Parameter.Zero,
            MaxMw: fields.ReadCapacity(section, "availableMw"),
            Cost: fields.ReadCost(section),
            Zone: fields.ReadZone(section)
        )
        {
            FullCost = section["fullCost"]?.AsNumber(),
        };
    }

    /// <summary>
    /// Reads the steps of a cost curve. The file gives each extra cost over the plant's base cost, and a
    /// <see cref="CostStep"/> holds it over the step below.
    /// </summary>
    private static List<CostStep> ReadCostSteps(CaseField? field)
    {
        if (field is null)
        {
            return [];
        }

        var steps = new List<CostStep>();
        var below = new ListedStep(AboveMw: 0, CostOverBase: 0);
        foreach (var step in field.AsList().ConvertAll(ReadListedStep))
        {
            if (step.AboveMw <= below.AboveMw || step.CostOverBase < below.CostOverBase)
            {
                throw field.CreateError(
                    "the steps must rise in both aboveMw and extraCost, so that the cost is convex."
                );
            }

            steps.Add(new CostStep(step.AboveMw, step.CostOverBase - below.CostOverBase));
            below = step;
        }

        return steps;
    }

    private static ListedStep ReadListedStep(CaseField field)
    {
        var section = field.AsSection("aboveMw", "extraCost");
        return new ListedStep(
            AboveMw: section.GetRequired("aboveMw").AsPositive(),
            CostOverBase: section.GetRequired("extraCost").AsNonNegative()
        );
    }

    /// <summary>A listed step is a step of the cost curve as the file gives it.</summary>
    private readonly record struct ListedStep(double AboveMw, double CostOverBase);
}
