using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reading.Assets;
using HydroDaemon.Planning.Cases.Reserves;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads a reserve product, with its gate closure and its activation.</summary>
internal sealed class ReserveReader(AssetFieldReader fields)
{
    // A gate closes at most a year before delivery.
    private const int MaxGateDaysBefore = 366;

    private static readonly OrderedDictionary<string, ReserveDirection> Directions = new()
    {
        ["symmetric"] = ReserveDirection.Symmetric,
        ["up"] = ReserveDirection.Up,
        ["down"] = ReserveDirection.Down,
    };

    private static readonly OrderedDictionary<string, CalendarStep> DeliveryPeriods = new()
    {
        ["month"] = CalendarStep.Month,
        ["week"] = CalendarStep.Week,
        ["day"] = CalendarStep.Day,
        ["4h"] = CalendarStep.FourHours,
        ["hour"] = CalendarStep.Hour,
    };

    private readonly ParameterReader parameters = fields.Parameters;

    public ReserveProduct Read(CaseField field)
    {
        var section = OpenSection(field);
        if (fields.Live is null)
        {
            section.RejectFields(
                "belongs to a live case. In an explicit one, each stage is a delivery period.",
                "period",
                "gateClosure",
                "bid"
            );
        }

        var product = ReadProduct(field, section);
        if (section["bid"] is { } bid)
        {
            product = product with { Bid = BidRulesReader.Read(bid, product, parameters) };
        }

        if (product.MaxMw is { } maxMw && product.MinMw > maxMw)
        {
            throw section.GetRequired("minMw").CreateError($"{product.MinMw} is above maxMw, which is {maxMw}.");
        }

        return product;
    }

    private static CaseSection OpenSection(CaseField field) =>
        field.AsSection(
            "direction",
            "turbines",
            "price",
            "minMw",
            "maxMw",
            "stepMw",
            "period",
            "gateClosure",
            "pumps",
            "fromStandstill",
            "sustainHours",
            "activation",
            "bid"
        );

    /// <summary>Reads a period before delivery, such as P7D, or a time of day on an earlier day.</summary>
    private static GateClosure ReadGateClosure(CaseField? field)
    {
        if (field is null)
        {
            return GateClosure.AtDelivery;
        }

        if (!field.IsMap)
        {
            return GateClosure.AtDelivery with { Before = field.AsPeriod() };
        }

        var section = field.AsSection("daysBefore", "at", "holidays");
        var daysBefore = section.GetRequired("daysBefore").AsInteger(min: 0, MaxGateDaysBefore);
        var timeOfDay = section.GetRequired("at").AsTimeOfDay();
        var holidays = section.ItemsOf("holidays").Select(day => day.AsDate()).ToHashSet();
        return new GateClosure(Period.FromDays(daysBefore), timeOfDay, holidays);
    }

    /// <summary>Reads all of a product but its bid rules, whose defaults and checks depend on the rest.</summary>
    private ReserveProduct ReadProduct(CaseField field, CaseSection section)
    {
        if (!section.Has("turbines") && !section.Has("pumps"))
        {
            throw section.CreateMissingError("turbines");
        }

        var turbines = ReadMachines(section["turbines"], fields.NamesIn("turbines"), "turbine");
        var pumps = ReadMachines(section["pumps"], fields.NamesIn("pumps"), "pump");
        var direction = section["direction"]?.AsChoice(Directions) ?? ReserveDirection.Symmetric;
        if (turbines.Count == 0 && pumps.Count == 0)
        {
            var place = section["turbines"] ?? field;
            throw place.CreateError("name a turbine or a pump that holds the reserve.");
        }

        return new ReserveProduct(
            field.Name,
            direction,
            turbines,
            Price: parameters.ReadSigned(section.GetRequired("price"), RequiredUnit.Price),
            MinMw: section["minMw"]?.AsNonNegative() ?? 0,
            MaxMw: section["maxMw"]?.AsNonNegative(),
            StepMw: section["stepMw"]?.AsPositive(),
            Period: section["period"]?.AsChoice(DeliveryPeriods) ?? fields.Live?.Step,
            GateClosure: ReadGateClosure(section["gateClosure"])
        )
        {
            Pumps = pumps,
            FromStandstill = ReadFromStandstill(section["fromStandstill"], direction, turbines),
            SustainHours = section["sustainHours"]?.AsNonNegative() ?? 0,
            Activation = ReadActivation(section["activation"], direction),
        };
    }

    private static bool ReadFromStandstill(CaseField? field, ReserveDirection direction, List<int> turbines)
    {
        if (field is null || !field.AsBoolean())
        {
            return false;
        }

        if (direction != ReserveDirection.Up)
        {
            throw field.CreateError("needs 'direction: up', since a turbine that stands still cannot give less.");
        }

        if (turbines.Count == 0)
        {
            throw field.CreateError("needs a turbine, since a pump that stands still cannot use less.");
        }

        return true;
    }

    /// <summary>Reads one name or a list of names, and returns the index of each machine once.</summary>
    private static List<int> ReadMachines(CaseField? field, List<string> knownNames, string kind)
    {
        if (field is null)
        {
            return [];
        }

        return [.. field.AsOneOrMore().Select(name => name.AsIndexIn(knownNames, kind)).Distinct()];
    }

    private ReserveActivation? ReadActivation(CaseField? field, ReserveDirection direction)
    {
        const string WrongDirection = "the product has no such direction.";
        if (field is null)
        {
            return null;
        }

        var section = field.AsSection("up", "down", "upPrice", "downPrice");
        if (direction == ReserveDirection.Down)
        {
            section.RejectFields(WrongDirection, "up", "upPrice");
        }
        else if (direction == ReserveDirection.Up)
        {
            section.RejectFields(WrongDirection, "down", "downPrice");
        }

        return new ReserveActivation(
            UpShare: ReadActivatedShare(section["up"]),
            DownShare: ReadActivatedShare(section["down"]),
            UpPrice: parameters.ReadSigned(section["upPrice"], RequiredUnit.Price),
            DownPrice: parameters.ReadSigned(section["downPrice"], RequiredUnit.Price)
        );
    }

    private Parameter ReadActivatedShare(CaseField? field)
    {
        var share = parameters.ReadNonNegative(field, RequiredUnit.Any) ?? Parameter.Zero;
        fields.Limits.RequireAtMost(field, share, "the whole offer", new ConstantParameter(1));
        return share;
    }
}
