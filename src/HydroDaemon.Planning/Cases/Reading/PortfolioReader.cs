namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the assets of a case and resolves the names by which they refer to each other.</summary>
internal sealed class PortfolioReader(CaseSection root, HorizonSettings outlook)
{
    private const string Mw = "MW";
    private const string Money = ParameterReader.Money;

    private readonly ParameterReader values = new(outlook);
    private readonly AssetFieldReader fields = new(root, outlook);

    public Portfolio Read()
    {
        root.GetRequired("zones", ": a case needs a zone with a price or a demand");
        var waterways = new WaterwayNetwork(root["reservoirs"]?.AsEntries() ?? []);
        var reservoirs = Each("reservoirs", new ReservoirReader(fields, waterways).Read);
        var thermal = new ThermalReader(root, fields);
        var hydro = new MachineReader(fields, thermal, waterways, reservoirs);
        var portfolio = new Portfolio(
            reservoirs,
            Each("turbines", hydro.ReadTurbine),
            Each("pumps", hydro.ReadPump),
            [.. Each("thermals", thermal.ReadThermal), .. Each("renewables", ReadRenewable)],
            Each("zones", ReadZone) is [_, ..] zones
                ? zones
                : throw root.GetRequired("zones").CreateError("a case needs at least one zone."),
            Each("lines", ReadLine),
            Each("reserves", new ReserveReader(fields).Read)
        )
        {
            Gates = Each("gates", hydro.ReadGate),
            Contracts = Each("contracts", ReadContract),
        };
        waterways.RejectCycles();
        Each("fuels", fuel => fuel.AsSection("price", "co2PerMwh"));
        string[] machines = ["turbines", "pumps", "thermals", "renewables", "lines"];
        var byName = machines.SelectMany(kind => Each(kind, field => field)).GroupBy(field => field.Name);
        if (outlook is LiveHorizon && byName.FirstOrDefault(named => named.Count() > 1) is { } twins)
        {
            throw twins
                .Last()
                .CreateError($"another machine is also called '{twins.Key}', so an outage could not tell them apart.");
        }

        return portfolio with
        {
            Maintenance = (root["maintenance"]?.AsList() ?? []).ConvertAll(work => ReadMaintenance(work, portfolio)),
        };
    }

    private List<T> Each<T>(string section, Converter<CaseField, T> read) =>
        (root[section]?.AsEntries() ?? []).ConvertAll(read);

    private Generator ReadRenewable(CaseField field)
    {
        var item = field.AsSection("availableMw", "cost", "zone", "fullCost");
        return new Generator(
            field.Name,
            Parameter.Zero,
            fields.ReadCapacity(item, "availableMw"),
            fields.ReadCost(item),
            fields.ReadZone(item)
        )
        {
            FullCost = item["fullCost"]?.AsNumber(),
        };
    }

    private Zone ReadZone(CaseField field)
    {
        var item = field.AsSection(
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
            values.ReadSigned(item["price"], Money),
            values.ReadNonNegative(item["maxSellMw"], Mw),
            values.ReadNonNegative(item["maxBuyMw"], Mw),
            values.ReadNonNegative(item["demandMw"], Mw) ?? Parameter.Zero,
            values.ReadNonNegative(item["unservedCost"], Money)
        )
        {
            SpinningReserveMw = values.ReadNonNegative(item["spinningReserveMw"], Mw),
            GridFee = values.ReadNonNegative(item["gridFee"], Money),
        };
    }

    private Line ReadLine(CaseField field)
    {
        var (item, zones) = (field.AsSection("from", "to", "maxMw", "cost", "loss"), fields.NamesIn("zones"));
        var line = new Line(
            field.Name,
            item.GetRequired("from").AsIndexIn(zones, "zone"),
            item.GetRequired("to").AsIndexIn(zones, "zone"),
            fields.ReadCapacity(item),
            fields.ReadCost(item),
            item["loss"]?.AsShare() ?? 0
        );
        return line.From != line.To ? line : throw field.CreateError("a line must join two different zones.");
    }

    private Contract ReadContract(CaseField field)
    {
        var item = field.AsSection("mw", "price", "shortfallCost", "zone");
        return new Contract(
            field.Name,
            fields.ReadZone(item),
            fields.ReadCapacity(item, "mw"),
            values.ReadSigned(item.GetRequired("price"), Money)!,
            values.ReadNonNegative(item["shortfallCost"], Money)
        );
    }

    private Maintenance ReadMaintenance(CaseField field, Portfolio portfolio)
    {
        var item = field.AsSection("machine", "from", "to", "availableMw");
        var zone = fields.Live?.Zone
            ?? throw field.CreateError("an explicit case has no calendar. Give the machine's maxMw by stage.");
        var (machine, from, to) = (
            item.GetRequired("machine"),
            item.GetRequired("from").AsInstant(zone, false),
            item.GetRequired("to").AsInstant(zone, true)
        );
        machine.AsIndexIn([.. portfolio.MachineNames], "machine");
        return to > from
            ? new Maintenance(machine.AsText(), new(from, to), item["availableMw"]?.AsNonNegative() ?? 0)
            : throw item.GetRequired("to").CreateError("must come after 'from'.");
    }
}
