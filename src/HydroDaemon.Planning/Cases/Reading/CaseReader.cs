namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Turns the text of a case file into a case.</summary>
internal static class CaseReader
{
    public static Case Read(string text, string file, IReadOnlyList<CaseEdit> edits)
    {
        var root = CaseField
            .ParseDocument(text, file, edits)
            .AsSection(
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
        var name = root["name"]?.AsText() ?? Path.GetFileNameWithoutExtension(file);
        var currency = root["currency"]?.AsText().ToUpperInvariant() ?? "EUR";
        var horizon = root.GetRequired("horizon")
            .AsSection("stageHours", "blocks", "chronological", "discount", "timeZone", "step", "stages");
        HorizonSettings outlook = horizon["stageHours"] is null
            ? LiveHorizonReader.Read(root, horizon, currency)
            : ExplicitHorizonReader.Read(root, horizon);
        if (outlook is LiveHorizon && (name.Length > 60 || name.Any(c => char.IsControl(c) || c is '/' or '\\')))
        {
            throw (root["name"] ?? root.GetRequired("horizon")).CreateError(
                "the case's name goes into routes and routing keys: at most 60 characters, and no slash."
            );
        }

        var portfolio = new PortfolioReader(root, outlook).Read();
        return new Case(
            name,
            currency,
            portfolio,
            ReadRisk(root["risk"], outlook is LiveHorizon ? RiskKind.Nested : RiskKind.Total),
            outlook
        )
        {
            Investment = InvestmentReader.Read(root["investment"], portfolio),
            Variations =
                edits.Count > 0
                    ? []
                    : (root["variations"]?.AsEntries() ?? []).ConvertAll(one => ReadVariation(one, text, file)),
        };
    }

    private static CaseVariation ReadVariation(CaseField field, string text, string file)
    {
        CaseEdit[] edits =
        [
            .. field
                .AsEntries()
                .OrderBy(edit => edit.Name.Length)
                .Select(edit => new CaseEdit(edit.Name, edit.ToYaml())),
        ];
        try
        {
            _ = edits.Length > 0 ? Read(text, file, edits) : null;
            return new CaseVariation(field.Name, edits);
        }
        catch (InputException mistake)
        {
            throw field.CreateError(mistake.Cause);
        }
    }

    private static RiskMeasure ReadRisk(CaseField? field, RiskKind usual)
    {
        var risk = field?.AsSection("alpha", "weight", "kind");
        return new RiskMeasure(
            risk?["alpha"]?.AsPositiveShare() ?? 0.1,
            risk?["weight"]?.AsShare() ?? 0,
            risk?["kind"]?.AsChoice(("total", RiskKind.Total), ("nested", RiskKind.Nested)) ?? usual
        );
    }
}
