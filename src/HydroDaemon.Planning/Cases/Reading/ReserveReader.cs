using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

internal sealed class ReserveReader(AssetFields fields)
{
    private const string Money = ValueReader.Money;

    private readonly ValueReader values = fields.Values;

    public ReserveProduct Read(Field field)
    {
        var item = field.Section(
            "direction", "turbines", "price", "minMw", "maxMw", "stepMw", "period", "gateClosure", "pumps", "sustainHours", "activation");
        if (fields.Live is null)
        {
            item.Refuse("belongs to a live case. In an explicit one, each stage is a delivery period.", "period", "gateClosure");
        }

        var (turbines, pumps) = (Machines(item["pumps"] is null ? item.Required("turbines") : item["turbines"], "turbine"), Machines(item["pumps"], "pump"));
        var product = new ReserveProduct(
            field.Name,
            item["direction"]?.Choice(("symmetric", ReserveDirection.Symmetric), ("up", ReserveDirection.Up), ("down", ReserveDirection.Down))
                ?? ReserveDirection.Symmetric,
            turbines.Count + pumps.Count > 0 ? turbines : throw (item["turbines"] ?? field).Error("name a turbine or a pump that holds the reserve."),
            values.Signed(item.Required("price"), Money)!,
            item["minMw"]?.NonNegative() ?? 0,
            item["maxMw"]?.NonNegative(),
            item["stepMw"]?.Positive(),
            item["period"]?.Choice(("month", CalendarStep.Month), ("week", CalendarStep.Week), ("day", CalendarStep.Day), ("4h", CalendarStep.FourHours))
                ?? fields.Live?.Step,
            item["gateClosure"] is { } gate ? ReadGateClosure(gate) : GateClosure.AtDelivery)
        {
            Pumps = pumps,
            SustainHours = item["sustainHours"]?.NonNegative() ?? 0,
        };
        product = product with { Activation = item["activation"] is { } activation ? ReadActivation(activation, product) : null };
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

    private List<int> Machines(Field? names, string kind) =>
        [.. (names?.OneOrMore() ?? []).Select(one => one.Reference(fields.Names($"{kind}s"), kind)).Distinct()];

    private Activation ReadActivation(Field field, ReserveProduct product)
    {
        var item = field.Section("up", "down", "upPrice", "downPrice");
        item.Refuse("the product has no such direction.", product.Up == 0 ? ["up", "upPrice"] : product.Down == 0 ? ["down", "downPrice"] : []);
        return new Activation(Share(item["up"]), Share(item["down"]), values.Signed(item["upPrice"], Money), values.Signed(item["downPrice"], Money));

        Value Share(Field? share)
        {
            var value = values.NonNegative(share, null) ?? Value.Zero;
            values.Ordered(share, value, "the whole offer", new Constant(1));
            return value;
        }
    }
}
