using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads where power is traded and delivered: zones, lines and contracts.</summary>
internal sealed class GridReader(AssetFieldReader fields)
{
    private readonly ParameterReader parameters = fields.Parameters;

    public Zone ReadZone(CaseField field)
    {
        var section = field.AsSection(
            "price",
            "maxSellMw",
            "maxBuyMw",
            "demandMw",
            "unservedCost",
            "spinningReserveMw",
            "gridFee"
        );
        return new Zone(
            field.Name,
            Price: parameters.ReadSigned(section["price"], RequiredUnit.Price),
            MaxSellMw: parameters.ReadNonNegative(section["maxSellMw"], RequiredUnit.Mw),
            MaxBuyMw: parameters.ReadNonNegative(section["maxBuyMw"], RequiredUnit.Mw),
            DemandMw: parameters.ReadNonNegative(section["demandMw"], RequiredUnit.Mw) ?? Parameter.Zero,
            UnservedCost: parameters.ReadNonNegative(section["unservedCost"], RequiredUnit.Price)
        )
        {
            SpinningReserveMw = parameters.ReadNonNegative(section["spinningReserveMw"], RequiredUnit.Mw),
            GridFee = parameters.ReadNonNegative(section["gridFee"], RequiredUnit.Price),
        };
    }

    public Line ReadLine(CaseField field)
    {
        var section = field.AsSection("from", "to", "maxMw", "cost", "loss");
        var zoneNames = fields.NamesIn("zones");
        var line = new Line(
            field.Name,
            From: section.GetRequired("from").AsIndexIn(zoneNames, "zone"),
            To: section.GetRequired("to").AsIndexIn(zoneNames, "zone"),
            MaxMw: fields.ReadCapacity(section),
            Cost: fields.ReadCost(section),
            Loss: section["loss"]?.AsShare() ?? 0
        );
        if (line.From == line.To)
        {
            throw field.CreateError("a line must join two different zones.");
        }

        return line;
    }

    public Contract ReadContract(CaseField field)
    {
        var section = field.AsSection("mw", "price", "shortfallCost", "zone");
        return new Contract(
            field.Name,
            Zone: fields.ReadZone(section),
            Mw: fields.ReadCapacity(section, "mw"),
            Price: parameters.ReadSigned(section.GetRequired("price"), RequiredUnit.Price),
            ShortfallCost: parameters.ReadNonNegative(section["shortfallCost"], RequiredUnit.Price)
        );
    }
}
