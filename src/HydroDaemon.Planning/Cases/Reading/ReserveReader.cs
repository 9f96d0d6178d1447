using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

internal sealed class ReserveReader(AssetFieldReader fields)
{
    private const string Money = ParameterReader.Money;

    private readonly ParameterReader values = fields.Parameters;

    public ReserveProduct Read(CaseField field)
    {
        var item = field.AsSection(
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
            item.RejectFields(
                "belongs to a live case. In an explicit one, each stage is a delivery period.",
                "period",
                "gateClosure",
                "bid"
            );
        }

        var (turbines, pumps) = (
            Machines(item["pumps"] is null ? item.GetRequired("turbines") : item["turbines"], "turbine"),
            Machines(item["pumps"], "pump")
        );
        var product = new ReserveProduct(
            field.Name,
            item["direction"]
                ?.AsChoice(
                    ("symmetric", ReserveDirection.Symmetric),
                    ("up", ReserveDirection.Up),
                    ("down", ReserveDirection.Down)
                ) ?? ReserveDirection.Symmetric,
            turbines.Count + pumps.Count > 0
                ? turbines
                : throw (item["turbines"] ?? field).CreateError("name a turbine or a pump that holds the reserve."),
            values.ReadSigned(item.GetRequired("price"), Money)!,
            item["minMw"]?.AsNonNegative() ?? 0,
            item["maxMw"]?.AsNonNegative(),
            item["stepMw"]?.AsPositive(),
            item["period"]
                ?.AsChoice(
                    ("month", CalendarStep.Month),
                    ("week", CalendarStep.Week),
                    ("day", CalendarStep.Day),
                    ("4h", CalendarStep.FourHours)
                ) ?? fields.Live?.Step,
            item["gateClosure"] is { } gate ? ReadGateClosure(gate) : GateClosure.AtDelivery
        )
        {
            Pumps = pumps,
            SustainHours = item["sustainHours"]?.AsNonNegative() ?? 0,
        };
        product = product with
        {
            Activation = item["activation"] is { } activation ? ReadActivation(activation, product) : null,
        };
        product = item["bid"] is { } bid ? product with { Bid = ReadBid(bid, product) } : product;
        return product.MinMw > product.MaxMw
            ? throw item.GetRequired("minMw").CreateError($"{product.MinMw} is above maxMw, which is {product.MaxMw}.")
            : product;
    }

    private static GateClosure ReadGateClosure(CaseField field)
    {
        if (!field.IsMap)
        {
            return GateClosure.AtDelivery with { Before = field.AsPeriod() };
        }

        var gate = field.AsSection("daysBefore", "at", "holidays");
        return new GateClosure(
            Period.FromDays(gate.GetRequired("daysBefore").AsInteger(0, 366)),
            gate.GetRequired("at").AsTimeOfDay(),
            (gate["holidays"]?.AsList() ?? []).Select(day => day.AsDate()).ToHashSet()
        );
    }

    private static string? Code(CaseField? field) =>
        field?.AsText() is not { } code ? null
        : code.Length == 16 && code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? code.ToUpperInvariant()
        : throw field.CreateError($"'{code}' is no EIC code, which has 16 letters, digits and hyphens.");

    private BidRules ReadBid(CaseField field, ReserveProduct product)
    {
        var item = field.AsSection(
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
                ?.AsChoice(
                    ("fcr", ReserveProcess.Fcr),
                    ("afrr", ReserveProcess.Afrr),
                    ("mfrr", ReserveProcess.Mfrr),
                    ("rr", ReserveProcess.Rr)
                )
        );
        var rules = new BidRules(
            item["prepare"]?.AsDuration() ?? usual.PreparationLeadTime,
            item["pricing"]?.AsChoice(("pay-as-cleared", Pricing.PayAsCleared), ("pay-as-bid", Pricing.PayAsBid))
                ?? usual.Pricing,
            item["priceCap"]?.AsPositive(),
            item["maxSteps"]?.AsInteger(1, 200) ?? usual.MaxSteps,
            values.ReadSigned(item["marginalPrice"], Money),
            item["approval"]?.AsBoolean() ?? usual.NeedsApproval,
            new(
                process ?? usual.Address.Process,
                Code(item["sender"]),
                Code(item["receiver"]),
                Code(item["area"]),
                Code(item["resource"])
            )
        );
        return rules.PreparationLeadTime < Duration.FromMinutes(1)
                ? throw item.GetRequired("prepare").CreateError("must be at least a minute.")
            : rules.Pricing == Pricing.PayAsBid && (rules.MarginalPrice ?? product.Price) is not SeriesParameter
                ? throw item.GetRequired("pricing")
                    .CreateError("pay-as-bid needs past results. Name their series as 'marginalPrice'.")
            : rules;
    }

    private List<int> Machines(CaseField? names, string kind) =>
        [.. (names?.AsOneOrMore() ?? []).Select(one => one.AsIndexIn(fields.NamesIn($"{kind}s"), kind)).Distinct()];

    private ReserveActivation ReadActivation(CaseField field, ReserveProduct product)
    {
        var item = field.AsSection("up", "down", "upPrice", "downPrice");
        item.RejectFields(
            "the product has no such direction.",
            product.UpFactor == 0 ? ["up", "upPrice"]
                : product.DownFactor == 0 ? ["down", "downPrice"]
                : []
        );
        return new ReserveActivation(
            Share(item["up"]),
            Share(item["down"]),
            values.ReadSigned(item["upPrice"], Money),
            values.ReadSigned(item["downPrice"], Money)
        );

        Parameter Share(CaseField? share)
        {
            var value = values.ReadNonNegative(share, null) ?? Parameter.Zero;
            values.RequireOrdered(share, value, "the whole offer", new ConstantParameter(1));
            return value;
        }
    }
}
