using System.CommandLine;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Commands.Options;

/// <summary>The option <c>--level NAME=VALUE</c>, which may be repeated.</summary>
internal static class LevelOption
{
    // Stands in for the capacity of a reservoir whose case gives no number for it.
    private const double UnknownCapacity = 1e15;

    // Scaling by an owner's share and back must not put a full lake above its capacity.
    private const int CapacityDecimals = 8;

    public static readonly Option<string[]> Levels = new("--level")
    {
        Description = "Sets a reservoir's level.",
        HelpName = "NAME=VALUE",
    };

    /// <summary>Returns the owner's share of each given level, by the reservoir's name and in its unit.</summary>
    public static Dictionary<string, double> Read(ParseResult parsed, Case planningCase)
    {
        var reservoirs = planningCase.Portfolio.Reservoirs;
        var names = reservoirs.Select(reservoir => reservoir.Name).ToList();
        var levels = new Dictionary<string, double>();
        foreach (var assignment in parsed.GetValue(Levels) ?? [])
        {
            var equalsSign = assignment.LastIndexOf('=');
            if (equalsSign <= 0)
            {
                throw new InputException(
                    $"--level: '{assignment}' is not NAME=VALUE. The names are: {string.Join(", ", names)}."
                );
            }

            var name = assignment[..equalsSign].Trim();
            var index = names.IndexOf(name);
            if (index < 0)
            {
                throw new InputException($"--level: there is no reservoir '{name}'. {Spelling.Suggest(name, names)}");
            }

            var text = assignment[(equalsSign + 1)..].Trim();
            levels[name] = ParseLevel(text, reservoirs[index], planningCase.Portfolio.OwnerShare);
        }

        return levels;
    }

    /// <summary>Returns the case with the given levels as its initial ones.</summary>
    public static Case ApplyAsInitialLevels(ParseResult parsed, Case planningCase)
    {
        var levels = Read(parsed, planningCase);
        var reservoirs = new List<Reservoir>();
        foreach (var reservoir in planningCase.Portfolio.Reservoirs)
        {
            var level = levels.GetValueOrDefault(reservoir.Name, reservoir.InitialLevel);
            reservoirs.Add(reservoir with { InitialLevel = level });
        }

        return planningCase.With(planningCase.Portfolio with { Reservoirs = [.. reservoirs] });
    }

    /// <summary>Reads a content, or a height such as <c>1850m</c> if the reservoir has a level curve.</summary>
    private static double ParseLevel(string text, Reservoir reservoir, double ownerShare)
    {
        var label = $"--level {reservoir.Name}";
        var capacity = reservoir.MaxLevel.MaxValue ?? UnknownCapacity;
        if (reservoir.LevelCurve is { } curve && text.EndsWith('m'))
        {
            var metres = UserInput.ParseNumber(text[..^1], label, curve.MetresAt(0), curve.MetresAt(capacity));
            return Math.Clamp(curve.ContentAt(metres), 0, capacity);
        }

        var wholeCapacity = Math.Round(capacity / ownerShare, CapacityDecimals);
        return Math.Min(capacity, ownerShare * UserInput.ParseNumber(text, label, 0, wholeCapacity));
    }
}
