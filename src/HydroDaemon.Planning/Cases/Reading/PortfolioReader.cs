namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the assets of a case and resolves the names by which they refer to each other.</summary>
internal sealed class PortfolioReader(Section root, Outlook outlook)
{
    private const string Mw = "MW";
    private const string Money = ValueReader.Money;

    private readonly ValueReader values = new(outlook);
    private readonly AssetFields fields = new(root, outlook);

    public Portfolio Read()
    {
        root.Required("zones", ": a case needs a zone with a price or a demand");
        var waterways = new Waterways(root["reservoirs"]?.Entries() ?? []);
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
                : throw root.Required("zones").Error("a case needs at least one zone."),
            Each("lines", ReadLine),
            Each("reserves", new ReserveReader(fields).Read)
        )
        {
            Gates = Each("gates", hydro.ReadGate),
            Contracts = Each("contracts", ReadContract),
        };
        waterways.RefuseCircles();
        Each("fuels", fuel => fuel.Section("price", "co2PerMwh"));
        string[] machines = ["turbines", "pumps", "thermals", "renewables", "lines"];
        var byName = machines.SelectMany(kind => Each(kind, field => field)).GroupBy(field => field.Name);
        if (outlook is LiveOutlook && byName.FirstOrDefault(named => named.Count() > 1) is { } twins)
        {
            throw twins
                .Last()
                .Error($"another machine is also called '{twins.Key}', so an outage could not tell them apart.");
        }

        return portfolio with
        {
            Maintenance = (root["maintenance"]?.Items() ?? []).ConvertAll(work => ReadMaintenance(work, portfolio)),
        };
    }

    private List<T> Each<T>(string section, Converter<Field, T> read) =>
        (root[section]?.Entries() ?? []).ConvertAll(read);

    private Generator ReadRenewable(Field field)
    {
        var item = field.Section("availableMw", "cost", "zone", "fullCost");
        return new Generator(
            field.Name,
            Value.Zero,
            fields.Capacity(item, "availableMw"),
            fields.CostOf(item),
            fields.ZoneOf(item)
        )
        {
            FullCost = item["fullCost"]?.Number(),
        };
    }

    private Zone ReadZone(Field field)
    {
        var item = field.Section(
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
            values.Signed(item["price"], Money),
            values.NonNegative(item["maxSellMw"], Mw),
            values.NonNegative(item["maxBuyMw"], Mw),
            values.NonNegative(item["demandMw"], Mw) ?? Value.Zero,
            values.NonNegative(item["unservedCost"], Money)
        )
        {
            SpinningReserveMw = values.NonNegative(item["spinningReserveMw"], Mw),
            GridFee = values.NonNegative(item["gridFee"], Money),
        };
    }

    private Line ReadLine(Field field)
    {
        var (item, zones) = (field.Section("from", "to", "maxMw", "cost", "loss"), fields.Names("zones"));
        var line = new Line(
            field.Name,
            item.Required("from").Reference(zones, "zone"),
            item.Required("to").Reference(zones, "zone"),
            fields.Capacity(item),
            fields.CostOf(item),
            item["loss"]?.Share() ?? 0
        );
        return line.From != line.To ? line : throw field.Error("a line must join two different zones.");
    }

    private Contract ReadContract(Field field)
    {
        var item = field.Section("mw", "price", "shortfallCost", "zone");
        return new Contract(
            field.Name,
            fields.ZoneOf(item),
            fields.Capacity(item, "mw"),
            values.Signed(item.Required("price"), Money)!,
            values.NonNegative(item["shortfallCost"], Money)
        );
    }

    private Maintenance ReadMaintenance(Field field, Portfolio portfolio)
    {
        var item = field.Section("machine", "from", "to", "availableMw");
        var zone = fields.Live?.Zone
            ?? throw field.Error("an explicit case has no calendar. Give the machine's maxMw by stage.");
        var (machine, from, to) = (
            item.Required("machine"),
            item.Required("from").Instant(zone, false),
            item.Required("to").Instant(zone, true)
        );
        machine.Reference([.. portfolio.Machines], "machine");
        return to > from
            ? new Maintenance(machine.Text(), new(from, to), item["availableMw"]?.NonNegative() ?? 0)
            : throw item.Required("to").Error("must come after 'from'.");
    }
}
