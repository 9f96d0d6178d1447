using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the assets of a case and resolves the names by which they refer to each other.</summary>
internal sealed class PortfolioReader(Section root, Outlook outlook)
{
    private const string Mw = "MW";
    private const string Money = ValueReader.Money;

    private readonly ValueReader values = new(outlook);
    private readonly Waterways waterways = new(root["reservoirs"]?.Entries() ?? []);
    private readonly List<string> zones = Names(root["zones"]);

    public Portfolio Read()
    {
        root.Required("zones", ": a case needs a zone with a price or a demand");
        var portfolio = new Portfolio(
            Each("reservoirs", ReadReservoir),
            Each("turbines", ReadTurbine),
            Each("pumps", ReadPump),
            [.. Each("thermals", ReadThermal), .. Each("renewables", ReadRenewable)],
            zones.Count > 0 ? Each("zones", ReadZone) : throw root.Required("zones").Error("a case needs at least one zone."),
            Each("lines", ReadLine),
            Each("reserves", ReadReserve));
        waterways.RefuseCircles();
        string[] machines = ["turbines", "pumps", "thermals", "renewables", "lines"];
        var byName = machines.SelectMany(kind => Each(kind, field => field)).GroupBy(field => field.Name);
        if (outlook is LiveOutlook && byName.FirstOrDefault(named => named.Count() > 1) is { } twins)
        {
            throw twins.Last().Error($"another machine is also called '{twins.Key}', so an outage could not tell them apart.");
        }

        return portfolio;
    }

    private static List<string> Names(Field? section) => (section?.Entries() ?? []).ConvertAll(item => item.Name);

    private List<T> Each<T>(string section, Converter<Field, T> read) => (root[section]?.Entries() ?? []).ConvertAll(read);

    private int ZoneOf(Section asset) => asset["zone"]?.Reference(zones, "zone") ?? 0;

    private Value CostOf(Section asset) => values.Signed(asset["cost"], Money) ?? Value.Zero;

    private Value Capacity(Section asset, string name = "maxMw") => values.NonNegative(asset.Required(name), Mw)!;

    private string? MeterOf(Section machine) => machine["meter"] is not { } meter ? null
        : (outlook as LiveOutlook)?.Find(meter.Text()) is { Kind: SeriesKind.Output } series ? series.Name
        : throw meter.Error($"'{meter.Text()}' must be a series of kind output, in a live case.");

    private Reservoir ReadReservoir(Field field)
    {
        var item = field.Section("unit", "min", "max", "initial", "inflow", "spillTo", "minSpill", "maxSpill", "spillCost", "endMin", "endMax", "endValue");
        var unit = Waterways.UnitOf(field);
        var max = values.NonNegative(item.Required("max"), unit.Name)!;
        var reservoir = new Reservoir(
            field.Name,
            unit,
            values.NonNegative(item["min"], unit.Name) ?? Value.Zero,
            max,
            max is Constant { Number: 0 } ? item["initial"]?.NonNegative() ?? 0 : item.Required("initial").NonNegative(),
            (outlook is LiveOutlook ? values.NonNegative(item["inflow"], unit.RateUnit) : values.Signed(item["inflow"], null)) ?? Value.Zero,
            item["spillTo"] is { } target ? waterways.Connect(waterways.Find(field.Name), target, target.Text()) : null,
            values.NonNegative(item["minSpill"], unit.RateUnit) ?? Value.Zero,
            values.NonNegative(item["maxSpill"], unit.RateUnit),
            values.Signed(item["spillCost"], null) ?? Value.Zero,
            item["endMin"]?.NonNegative(),
            item["endMax"]?.NonNegative(),
            item["endValue"]?.Number());
        values.Ordered(item["min"], reservoir.Min, "max", max);
        values.Ordered(item["minSpill"], reservoir.MinSpill, "maxSpill", reservoir.MaxSpill);
        var highest = max is Constant ? max : null;
        values.Ordered(item["initial"], new Constant(reservoir.Initial), "max", highest);
        values.Ordered(item["endMin"], new Constant(reservoir.EndMin ?? 0), "max", highest);
        values.Ordered(item["endMin"], new Constant(reservoir.EndMin ?? 0), "endMax", reservoir.EndMax is { } endMax ? new Constant(endMax) : null);
        return reservoir;
    }

    private Turbine ReadTurbine(Field field)
    {
        var item = field.Section("from", "to", "maxMw", "minMw", "kwhPerM3", "cost", "zone", "meter");
        var from = waterways.Find(item.Required("from"));
        var unit = waterways.Unit(from);
        var unitsPerMwh = UnitsPerMwh(item, unit);
        List<(Field Field, string Name, double Share)> targets = item["to"] is not { } to ? []
            : to.IsMap ? to.Entries().ConvertAll(target => (target, target.Name, target.Share())) : [(to, to.Text(), 1)];
        if (targets.Sum(target => target.Share) is var sum and > 1 + 1e-9)
        {
            throw item.Required("to").Error($"the shares add up to {sum:0.######}, which is more water than the turbine takes.");
        }

        var arrivals = targets.ConvertAll(target =>
        {
            var index = waterways.Connect(from, target.Field, target.Name);
            return new Arrival(index, unitsPerMwh * target.Share * unit.In(waterways.Unit(index)));
        });
        var turbine = new Turbine(
            field.Name, from, unitsPerMwh, arrivals, Capacity(item), item["minMw"]?.NonNegative() ?? 0, CostOf(item), ZoneOf(item), MeterOf(item));
        values.Ordered(item["minMw"], new Constant(turbine.MinMw), "maxMw", turbine.MaxMw as Constant);
        return turbine;
    }

    private Pump ReadPump(Field field)
    {
        var item = field.Section("to", "from", "maxMw", "efficiency", "kwhPerM3", "cost", "zone", "meter");
        var to = waterways.Find(item.Required("to"));
        var unit = waterways.Unit(to);
        if (unit.IsVolume)
        {
            item.Refuse("is for reservoirs counted in energy. With hm3, give the kwhPerM3 that the pump uses.", "efficiency");
        }

        var lifted = UnitsPerMwh(item, unit) * (unit.IsVolume ? 1 : item.Required("efficiency").PositiveShare());
        Arrival? source = null;
        if (item["from"] is { } from)
        {
            var index = waterways.Alike(to, from, from.Text());
            source = index != to
                ? new Arrival(index, lifted * unit.In(waterways.Unit(index)))
                : throw from.Error("a pump cannot fill the reservoir it draws from.");
        }

        return new Pump(field.Name, new Arrival(to, lifted), source, Capacity(item), CostOf(item), ZoneOf(item), MeterOf(item));
    }

    private static double UnitsPerMwh(Section machine, StorageUnit unit)
    {
        if (unit.IsVolume)
        {
            // 1 kWh/m³ is 1,000 MWh/hm³.
            return 1 / (1000 * machine.Required("kwhPerM3", ": a reservoir in hm3 needs it to turn water into energy").Positive());
        }

        machine.Refuse($"is for reservoirs in hm3, and this one is in {unit.Name}.", "kwhPerM3");
        return unit.PerRateHour;
    }

    private Generator ReadThermal(Field field)
    {
        var item = field.Section("minMw", "maxMw", "cost", "zone");
        var thermal = new Generator(field.Name, values.NonNegative(item["minMw"], Mw) ?? Value.Zero, Capacity(item), CostOf(item), ZoneOf(item));
        values.Ordered(item["minMw"], thermal.MinMw, "maxMw", thermal.MaxMw);
        return thermal;
    }

    private Generator ReadRenewable(Field field)
    {
        var item = field.Section("availableMw", "cost", "zone");
        return new Generator(field.Name, Value.Zero, Capacity(item, "availableMw"), CostOf(item), ZoneOf(item));
    }

    private Zone ReadZone(Field field)
    {
        var item = field.Section("price", "maxSellMw", "maxBuyMw", "demandMw", "unservedCost");
        return new Zone(
            field.Name,
            values.Signed(item["price"], Money),
            values.NonNegative(item["maxSellMw"], Mw),
            values.NonNegative(item["maxBuyMw"], Mw),
            values.NonNegative(item["demandMw"], Mw) ?? Value.Zero,
            values.NonNegative(item["unservedCost"], Money));
    }

    private Line ReadLine(Field field)
    {
        var item = field.Section("from", "to", "maxMw", "cost");
        var line = new Line(
            field.Name, item.Required("from").Reference(zones, "zone"), item.Required("to").Reference(zones, "zone"), Capacity(item), CostOf(item));
        return line.From != line.To ? line : throw field.Error("a line must join two different zones.");
    }

    private ReserveProduct ReadReserve(Field field)
    {
        var item = field.Section("direction", "turbines", "price", "minMw", "maxMw", "stepMw", "period", "gateClosure");
        if (outlook is not LiveOutlook)
        {
            item.Refuse("belongs to a live case. In an explicit one, each stage is a delivery period.", "period", "gateClosure");
        }

        var turbines = item.Required("turbines").OneOrMore().Select(turbine => turbine.Reference(Names(root["turbines"]), "turbine")).Distinct().ToList();
        var product = new ReserveProduct(
            field.Name,
            item["direction"]?.Choice(("symmetric", ReserveDirection.Symmetric), ("up", ReserveDirection.Up), ("down", ReserveDirection.Down))
                ?? ReserveDirection.Symmetric,
            turbines.Count > 0 ? turbines : throw item.Required("turbines").Error("name the turbine that holds the reserve."),
            values.Signed(item.Required("price"), Money)!,
            item["minMw"]?.NonNegative() ?? 0,
            item["maxMw"]?.NonNegative(),
            item["stepMw"]?.Positive(),
            item["period"]?.Choice(("month", CalendarStep.Month), ("week", CalendarStep.Week), ("day", CalendarStep.Day), ("4h", CalendarStep.FourHours))
                ?? (outlook as LiveOutlook)?.Step,
            item["gateClosure"] is { } gate ? ReadGateClosure(gate) : GateClosure.AtDelivery);
        return product.MinMw > product.MaxMw ? throw item.Required("minMw").Error($"{product.MinMw} is above maxMw, which is {product.MaxMw}.") : product;
    }

    private static GateClosure ReadGateClosure(Field field)
    {
        if (!field.IsMap)
        {
            return GateClosure.AtDelivery with { Before = field.Period() };
        }

        var gate = field.Section("daysBefore", "at", "holidays");
        return new GateClosure(
            Period.FromDays(gate.Required("daysBefore").Integer(0, 366)),
            gate.Required("at").Time(),
            (gate["holidays"]?.Items() ?? []).Select(day => day.Date()).ToHashSet());
    }
}
