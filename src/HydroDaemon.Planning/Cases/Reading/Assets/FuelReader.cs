using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads what a machine burns, and looks that fuel and the price of CO₂ up at the top of the file.</summary>
internal sealed class FuelReader(CaseSection root, AssetFieldReader fields)
{
    private readonly ParameterReader parameters = fields.Parameters;

    /// <summary>Reads the fuel of a turbine or a thermal plant, or returns null if it names none.</summary>
    public FuelUse? ReadFuelUse(CaseSection machine)
    {
        if (machine["fuel"] is not { } reference)
        {
            machine.RejectFields("needs a 'fuel'.", "fuelPerMwh");
            return null;
        }

        var index = reference.AsIndexIn(fields.NamesIn("fuels"), "fuel");
        var fuel = OpenFuel(root.EntriesOf("fuels")[index]);
        var heatRate = machine.GetRequired(
            "fuelPerMwh",
            why: "the MWh of fuel for one MWh of output, or 1 over the efficiency"
        );
        return new FuelUse(
            HeatRate: heatRate.AsPositive(),
            Price: parameters.ReadSigned(fuel["price"], RequiredUnit.Price) ?? Parameter.Zero,
            Co2PerMwh: fuel["co2PerMwh"]?.AsNonNegative() ?? 0,
            Co2Price: parameters.ReadNonNegative(root["co2Price"], RequiredUnit.Any) ?? Parameter.Zero
        );
    }

    /// <summary>Checks the keys of every fuel, also of those that no machine burns and that are never read.</summary>
    public void RejectUnknownFields()
    {
        foreach (var fuel in root.EntriesOf("fuels"))
        {
            OpenFuel(fuel);
        }
    }

    private static CaseSection OpenFuel(CaseField fuel) => fuel.AsSection("price", "co2PerMwh");
}
