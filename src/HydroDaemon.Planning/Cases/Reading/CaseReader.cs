namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Turns the text of a case file into a case.</summary>
internal static class CaseReader
{
    public static Case Read(string text, string file, IReadOnlyList<CaseEdit> edits)
    {
        var root = Field
            .Root(text, file, edits)
            .Section(
                "$schema",
                "name",
                "currency",
                "horizon",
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
                "maintenance",
                "risk",
                "scenarios",
                "series",
                "exchangeRates",
                "replan",
                "fuels",
                "co2Price",
                "variations",
                "investment"
            );
        var name = root["name"]?.Text() ?? Path.GetFileNameWithoutExtension(file);
        var currency = root["currency"]?.Text().ToUpperInvariant() ?? "EUR";
        var horizon = root.Required("horizon")
            .Section("stageHours", "blocks", "chronological", "discount", "timeZone", "step", "stages");
        Outlook outlook = horizon["stageHours"] is null
            ? LiveOutlookReader.Read(root, horizon, currency)
            : ExplicitOutlookReader.Read(root, horizon);
        if (outlook is LiveOutlook && (name.Length > 60 || name.Any(c => char.IsControl(c) || c is '/' or '\\')))
        {
            throw (root["name"] ?? root.Required("horizon")).Error(
                "the case's name goes into routes and routing keys: at most 60 characters, and no slash."
            );
        }

        var portfolio = new PortfolioReader(root, outlook).Read();
        return new Case(
            name,
            currency,
            portfolio,
            ReadRisk(root["risk"], outlook is LiveOutlook ? RiskKind.Nested : RiskKind.Total),
            outlook
        )
        {
            Investment = InvestmentReader.Read(root["investment"], portfolio),
            Variations =
                edits.Count > 0
                    ? []
                    : (root["variations"]?.Entries() ?? []).ConvertAll(one => ReadVariation(one, text, file)),
        };
    }

    private static Variation ReadVariation(Field field, string text, string file)
    {
        CaseEdit[] edits =
        [
            .. field.Entries().OrderBy(edit => edit.Name.Length).Select(edit => new CaseEdit(edit.Name, edit.Yaml())),
        ];
        try
        {
            _ = edits.Length > 0 ? Read(text, file, edits) : null;
            return new Variation(field.Name, edits);
        }
        catch (InputException mistake)
        {
            throw field.Error(mistake.Cause);
        }
    }

    private static Risk ReadRisk(Field? field, RiskKind usual)
    {
        var risk = field?.Section("alpha", "weight", "kind");
        return new Risk(
            risk?["alpha"]?.PositiveShare() ?? 0.1,
            risk?["weight"]?.Share() ?? 0,
            risk?["kind"]?.Choice(("total", RiskKind.Total), ("nested", RiskKind.Nested)) ?? usual
        );
    }
}
