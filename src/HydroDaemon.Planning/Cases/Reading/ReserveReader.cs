using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

internal sealed class ReserveReader(AssetFields fields)
{
    private const string Money = ValueReader.Money;

    private readonly ValueReader values = fields.Values;

    public ReserveProduct Read(Field field)
    {
        var item = field.Section(
            "direction",
            "turbines",
            "price",
            "minMw",
            "maxMw",
            "stepMw",
            "period",
            "gateClosure",
            "pumps",
            "sustainHours",
            "activation",
            "bid"
        );
        if (fields.Live is null)
        {
            item.Refuse(
                "belongs to a live case. In an explicit one, each stage is a delivery period.",
                "period",
                "gateClosure",
                "bid"
            );
        }

        var (turbines, pumps) = (
            Machines(item["pumps"] is null ? item.Required("turbines") : item["turbines"], "turbine"),
            Machines(item["pumps"], "pump")
        );
        var product = new ReserveProduct(
            field.Name,
            item["direction"]
                ?.Choice(
                    ("symmetric", ReserveDirection.Symmetric),
                    ("up", ReserveDirection.Up),
                    ("down", ReserveDirection.Down)
                ) ?? ReserveDirection.Symmetric,
            turbines.Count + pumps.Count > 0
                ? turbines
                : throw (item["turbines"] ?? field).Error("name a turbine or a pump that holds the reserve."),
            values.Signed(item.Required("price"), Money)!,
            item["minMw"]?.NonNegative() ?? 0,
            item["maxMw"]?.NonNegative(),
            item["stepMw"]?.Positive(),
            item["period"]
                ?.Choice(
                    ("month", CalendarStep.Month),
                    ("week", CalendarStep.Week),
                    ("day", CalendarStep.Day),
                    ("4h", CalendarStep.FourHours)
                ) ?? fields.Live?.Step,
            item["gateClosure"] is { } gate ? ReadGateClosure(gate) : GateClosure.AtDelivery
        )
        {
            Pumps = pumps,
            SustainHours = item["sustainHours"]?.NonNegative() ?? 0,
        };
        product = product with
        {
            Activation = item["activation"] is { } activation ? ReadActivation(activation, product) : null,
        };
        product = item["bid"] is { } bid ? product with { Bid = ReadBid(bid, product) } : product;
        return product.MinMw > product.MaxMw
            ? throw item.Required("minMw").Error($"{product.MinMw} is above maxMw, which is {product.MaxMw}.")
            : product;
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
            (gate["holidays"]?.Items() ?? []).Select(day => day.Date()).ToHashSet()
        );
    }

    private static string? Code(Field? field) =>
        field?.Text() is not { } code ? null
        : code.Length == 16 && code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? code.ToUpperInvariant()
        : throw field.Error($"'{code}' is no EIC code, which has 16 letters, digits and hyphens.");

    private BidRules ReadBid(Field field, ReserveProduct product)
    {
        var item = field.Section(
            "pricing",
            "priceCap",
            "marginalPrice",
            "maxSteps",
            "prepare",
            "approval",
            "process",
            "sender",
            "receiver",
            "area",
            "resource"
        );
        var (usual, process) = (
            product.Bid,
            item["process"]
                ?.Choice(
                    ("fcr", ReserveProcess.Fcr),
                    ("afrr", ReserveProcess.Afrr),
                    ("mfrr", ReserveProcess.Mfrr),
                    ("rr", ReserveProcess.Rr)
                )
        );
        var rules = new BidRules(
            item["prepare"]?.Duration() ?? usual.Prepare,
            item["pricing"]?.Choice(("pay-as-cleared", Pricing.PayAsCleared), ("pay-as-bid", Pricing.PayAsBid))
                ?? usual.Pricing,
            item["priceCap"]?.Positive(),
            item["maxSteps"]?.Integer(1, 200) ?? usual.MaxSteps,
            values.Signed(item["marginalPrice"], Money),
            item["approval"]?.Flag() ?? usual.NeedsApproval,
            new(
                process ?? usual.Address.Process,
                Code(item["sender"]),
                Code(item["receiver"]),
                Code(item["area"]),
                Code(item["resource"])
            )
        );
        return rules.Prepare < Duration.FromMinutes(1)
                ? throw item.Required("prepare").Error("must be at least a minute.")
            : rules.Pricing == Pricing.PayAsBid && (rules.MarginalPrice ?? product.Price) is not FromSeries
                ? throw item.Required("pricing")
                    .Error("pay-as-bid needs past results. Name their series as 'marginalPrice'.")
            : rules;
    }

    private List<int> Machines(Field? names, string kind) =>
        [.. (names?.OneOrMore() ?? []).Select(one => one.Reference(fields.Names($"{kind}s"), kind)).Distinct()];

    private Activation ReadActivation(Field field, ReserveProduct product)
    {
        var item = field.Section("up", "down", "upPrice", "downPrice");
        item.Refuse(
            "the product has no such direction.",
            product.Up == 0 ? ["up", "upPrice"]
                : product.Down == 0 ? ["down", "downPrice"]
                : []
        );
        return new Activation(
            Share(item["up"]),
            Share(item["down"]),
            values.Signed(item["upPrice"], Money),
            values.Signed(item["downPrice"], Money)
        );

        Value Share(Field? share)
        {
            var value = values.NonNegative(share, null) ?? Value.Zero;
            values.Ordered(share, value, "the whole offer", new Constant(1));
            return value;
        }
    }
}
