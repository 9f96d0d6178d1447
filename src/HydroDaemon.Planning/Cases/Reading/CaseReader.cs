using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Ownership;
using HydroDaemon.Planning.Cases.Reading.Sizes;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Turns the text of a case file into a <see cref="Case"/>, and stops at the first mistake.</summary>
/// <remarks>
/// Every reader in this folder works alike. It opens a <see cref="CaseField"/> as a <see cref="CaseSection"/> with the
/// names that may stand there, and reads those fields one by one. A field that is left out is null, and then takes its
/// default. The order of reading decides which of several mistakes the user is told about.
/// </remarks>
internal static class CaseReader
{
    /// <summary>The sections of a case that list assets by name.</summary>
    public static readonly string[] AssetSections =
    [
        "reservoirs",
        "turbines",
        "pumps",
        "thermals",
        "renewables",
        "zones",
        "lines",
        "reserves",
        "gates",
        "contracts",
    ];

    // The name of a live case becomes part of HTTP routes and of the broker's routing keys.
    private const int MaxLiveNameLength = 60;

    private const string DefaultCurrency = "EUR";
    private const double DefaultRiskAlpha = 0.1;

    private static readonly OrderedDictionary<string, RiskKind> RiskKinds = new()
    {
        ["total"] = RiskKind.Total,
        ["nested"] = RiskKind.Nested,
    };

    /// <summary>Reads a case, after changing some of its fields.</summary>
    /// <param name="text">The content of the file, in YAML or JSON.</param>
    /// <param name="file">The file's name, for error messages and as the default name of the case.</param>
    /// <param name="edits">The changes to make first, in this order.</param>
    public static Case Read(string text, string file, IReadOnlyList<CaseEdit> edits) =>
        Read(text, file, edits, checksLiveSize: true);

    /// <summary>Reads a live case that a daemon has taken before, perhaps under a release with other limits.</summary>
    public static Case ReadStored(string text, string file) => Read(text, file, edits: [], checksLiveSize: false);

    private static Case Read(string text, string file, IReadOnlyList<CaseEdit> edits, bool checksLiveSize)
    {
        var document = CaseDocument.Parse(text, file, edits);
        var root = OpenRoot(document);
        var name = root["name"]?.AsText() ?? Path.GetFileNameWithoutExtension(file);
        var currency = root["currency"]?.AsText().ToUpperInvariant() ?? DefaultCurrency;
        var horizon = ReadHorizon(root, currency);
        var isLive = horizon is LiveHorizon;
        if (isLive)
        {
            RequireRoutableName(name, root);
        }

        var portfolio = OwnerShare.Apply(root, new PortfolioReader(root, horizon).Read());
        var risk = ReadRisk(root["risk"], defaultKind: isLive ? RiskKind.Nested : RiskKind.Total);
        var investment = InvestmentReader.Read(root["investment"], portfolio);

        // Each variation is checked by reading the case again with its edits, so an edited case must skip them.
        var variationFields = edits.Count == 0 ? root.EntriesOf("variations") : [];
        RequireFewEnoughVariations(variationFields, text, document);
        var variations = variationFields.ConvertAll(field => ReadVariation(field, text, file, checksLiveSize));

        var planningCase = new Case(name, currency, portfolio, risk, horizon)
        {
            Investment = investment,
            Variations = variations,
        };
        if (isLive && checksLiveSize)
        {
            LiveSizeChecker.RequirePlannableSize(planningCase, root);
        }

        return planningCase;
    }

    private static CaseSection OpenRoot(CaseField document) =>
        document.AsSection([
            "$schema",
            "name",
            "currency",
            "share",
            "horizon",
            .. AssetSections,
            "maintenance",
            "penalties",
            "risk",
            "scenarios",
            "series",
            "exchangeRates",
            "replan",
            "fuels",
            "co2Price",
            "variations",
            "investment",
        ]);

    private static HorizonSettings ReadHorizon(CaseSection root, string currency)
    {
        var horizon = root.GetRequired("horizon")
            .AsSection("stageHours", "blocks", "chronological", "discount", "timeZone", "step", "stages");
        if (horizon.Has("stageHours"))
        {
            return ExplicitHorizonReader.Read(root, horizon);
        }

        return LiveHorizonReader.Read(root, horizon, currency);
    }

    private static void RequireRoutableName(string name, CaseSection root)
    {
        var hasForbiddenCharacter = name.Any(character => char.IsControl(character) || character is '/' or '\\');
        if (name.Length > MaxLiveNameLength || hasForbiddenCharacter)
        {
            // A name that comes from the file's name has no line, so the horizon that makes the case live is blamed.
            var place = root["name"] ?? root.GetRequired("horizon");
            throw place.CreateError(
                "the case's name goes into routes and routing keys: "
                    + $"at most {MaxLiveNameLength} characters, and no slash."
            );
        }
    }

    private static RiskMeasure ReadRisk(CaseField? field, RiskKind defaultKind)
    {
        if (field is null)
        {
            return new RiskMeasure(DefaultRiskAlpha, Weight: 0, defaultKind);
        }

        var section = field.AsSection("alpha", "weight", "kind");
        return new RiskMeasure(
            Alpha: section["alpha"]?.AsPositiveShare() ?? DefaultRiskAlpha,
            Weight: section["weight"]?.AsShare() ?? 0,
            Kind: section["kind"]?.AsChoice(RiskKinds) ?? defaultKind
        );
    }

    private static void RequireFewEnoughVariations(List<CaseField> variations, string text, CaseField document)
    {
        var maxCount = Math.Min(CaseLimits.MaxCharacters / text.Length, CaseLimits.MaxElements / document.ElementCount);
        if (variations.Count > maxCount)
        {
            throw variations[maxCount]
                .CreateError(
                    $"each variation counts as a copy of the case, so the limit for this one is {maxCount:N0}."
                );
        }
    }

    private static CaseVariation ReadVariation(CaseField field, string text, string file, bool checksLiveSize)
    {
        // Shorter paths go first, so that replacing a whole section does not undo an edit of a field inside it.
        var entries = field.AsEntries().OrderBy(entry => entry.Name.Length);
        var edits = entries.Select(entry => new CaseEdit(entry.Name, entry.ToYaml())).ToArray();
        if (edits.Length > 0)
        {
            RequireValidAfterEdits(field, () => Read(text, file, edits, checksLiveSize));
        }

        return new CaseVariation(field.Name, edits);
    }

    // A mistake is reported at the variation, since the field that it spoils is correct as the file has it.
    private static void RequireValidAfterEdits(CaseField variation, Func<Case> readEditedCase)
    {
        try
        {
            readEditedCase();
        }
        catch (InputException mistake)
        {
            throw variation.CreateError(mistake.Cause);
        }
    }
}
