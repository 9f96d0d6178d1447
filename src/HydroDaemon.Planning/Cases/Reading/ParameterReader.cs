using System.Diagnostics.CodeAnalysis;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads a <see cref="Parameter"/> in any of the forms that the case's horizon allows.</summary>
/// <remarks>
/// The forms are a number, <c>40</c>; a series, <c>spot</c> or <c>{series: spot, scale: 0.5}</c>; in an explicit case a
/// list by stage, <c>[40, [50, 60]]</c>; and in a live case a calendar, <c>{byMonth, default, ranges}</c>.
/// </remarks>
internal sealed class ParameterReader(HorizonSettings horizon, LimitChecker limits)
{
    /// <summary>Reads a parameter of either sign, or returns null for a field that is left out.</summary>
    /// <param name="field">The field to read.</param>
    /// <param name="unit">The <see cref="RequiredUnit"/> of a series that stands in the field.</param>
    [return: NotNullIfNotNull(nameof(field))]
    public Parameter? ReadSigned(CaseField? field, string? unit) =>
        field is null ? null : Read(field, unit, number => number.AsNumber());

    /// <summary>Reads a parameter that must not be negative, or returns null for a field that is left out.</summary>
    /// <param name="field">The field to read.</param>
    /// <param name="unit">The <see cref="RequiredUnit"/> of a series that stands in the field.</param>
    [return: NotNullIfNotNull(nameof(field))]
    public Parameter? ReadNonNegative(CaseField? field, string? unit)
    {
        if (field is null)
        {
            return null;
        }

        var parameter = Read(field, unit, number => number.AsNonNegative());
        if (parameter is SeriesParameter series)
        {
            limits.RequireNonNegative(field, series);
        }

        return parameter;
    }

    private static StageParameter ReadStageList(
        CaseField field,
        ExplicitHorizon explicitHorizon,
        Func<CaseField, double> readNumber
    )
    {
        var stages = field.AsList(explicitHorizon.StageHours.Count, oneForEach: "stage");
        var blockCount = explicitHorizon.BlockShares.Count;
        return new StageParameter([
            .. stages.Select(stage => ExplicitHorizonReader.ReadBlockValues(stage, blockCount, readNumber)),
        ]);
    }

    private static void RequireUnit(CaseField field, SeriesDefinition series, string? unit)
    {
        if (!RequiredUnit.IsMetBy(unit, series.Unit))
        {
            throw field.CreateError(
                $"the series '{series.Name}' is in {series.Unit}, but this needs {unit}. "
                    + $"To convert it, write {{series: {series.Name}, scale: FACTOR}}."
            );
        }
    }

    private static void RequireValueInEveryNode(CaseField field, string series, ExplicitHorizon explicitHorizon)
    {
        foreach (var (stageIndex, stage) in explicitHorizon.Scenarios.Index())
        {
            foreach (var (nodeIndex, node) in stage.Nodes.Index())
            {
                if (!node.ContainsKey(series))
                {
                    throw field.CreateError(
                        $"node {nodeIndex} of stage {stageIndex} has no value for the series '{series}'."
                    );
                }
            }
        }
    }

    // Each number that the field spells out is read by readNumber, which checks its sign.
    private Parameter Read(CaseField field, string? unit, Func<CaseField, double> readNumber)
    {
        if (field.IsMap)
        {
            return ReadMap(field, unit, readNumber);
        }

        if (!field.IsList)
        {
            return NamesSeries(field) ? ReadSeries(field, scale: 1, unit) : new ConstantParameter(readNumber(field));
        }

        if (horizon is not ExplicitHorizon explicitHorizon)
        {
            throw field.CreateError(
                "a rolling horizon has no fixed stages, so a list by stage cannot stand here. "
                    + "Use {byMonth: [...]} or {default, ranges}."
            );
        }

        return ReadStageList(field, explicitHorizon, readNumber);
    }

    private Parameter ReadMap(CaseField field, string? unit, Func<CaseField, double> readNumber)
    {
        var section = field.AsSection("series", "scale", "byMonth", "default", "ranges");
        if (section["series"] is { } series)
        {
            section.RejectFields("cannot stand beside 'series'.", "byMonth", "default", "ranges");
            if (section["scale"] is { } scale)
            {
                // A scale is how users convert units, so the series may then have any.
                return ReadSeries(series, scale.AsNumber(), RequiredUnit.Any);
            }

            return ReadSeries(series, scale: 1, unit);
        }

        section.RejectFields("needs a 'series' to scale.", "scale");
        if (horizon is not LiveHorizon)
        {
            throw field.CreateError("an explicit case has no calendar. Give a list with one entry for each stage.");
        }

        return CalendarParameterReader.Read(section, readNumber);
    }

    /// <summary>
    /// Tells whether a scalar is meant as the name of a series. One such as "1,5" or "40 MW" is not, so that the error
    /// speaks of a mistyped number and not of an unknown series.
    /// </summary>
    private bool NamesSeries(CaseField field)
    {
        if (field.IsNumber)
        {
            return false;
        }

        var text = field.AsText();
        return char.IsLetter(text[0]) || ListSeriesNames().Contains(text);
    }

    private SeriesParameter ReadSeries(CaseField field, double scale, string? unit)
    {
        var index = field.AsIndexIn(ListSeriesNames(), "series");
        var name = field.AsText();
        if (horizon is LiveHorizon live)
        {
            RequireUnit(field, live.Series[index], unit);
        }
        else
        {
            RequireValueInEveryNode(field, name, (ExplicitHorizon)horizon);
        }

        return new SeriesParameter(name, scale);
    }

    // A live case defines its series. An explicit one has those for which some node gives a value.
    private List<string> ListSeriesNames()
    {
        if (horizon is LiveHorizon live)
        {
            return [.. live.Series.Select(series => series.Name)];
        }

        var nodes = ((ExplicitHorizon)horizon).Scenarios.SelectMany(stage => stage.Nodes);
        return [.. nodes.SelectMany(node => node.Keys).Distinct()];
    }
}
