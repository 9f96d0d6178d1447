using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>
/// Resolves references to reservoirs, and collects the waterways by which water falls from one to another: turbines,
/// gates and spillways. When all are read, it checks that they form no circle.
/// </summary>
/// <param name="reservoirs">The entries of the case's reservoirs, in the order of their indexes.</param>
internal sealed class WaterwayNetwork(List<CaseField> reservoirs)
{
    // Water in transit is part of the state in every stage that it is underway, so its time is limited.
    private const int MaxTravelDays = 30;
    private const int MaxTravelHours = MaxTravelDays * 24;

    private readonly List<string> names = reservoirs.ConvertAll(reservoir => reservoir.Name);
    private readonly List<Waterway> waterways = [];

    /// <summary>Reads the unit of a reservoir, which is MWh by default.</summary>
    public static StorageUnit ReadUnit(CaseField reservoir)
    {
        var field = reservoir.AsEntries().Find(entry => entry.Name == "unit");
        if (field is null)
        {
            return StorageUnit.Mwh;
        }

        var unitNames = StorageUnit.All.Select(unit => unit.Name).ToList();
        var index = field.FindIndex(Units.Canonicalize(field.AsText()), unitNames, "unit");
        return StorageUnit.All[index];
    }

    /// <summary>Reads the hours that water takes on a waterway, which are 0 by default.</summary>
    /// <param name="field">The field that gives the hours.</param>
    /// <param name="destination">The field that names where the water goes. Without one, hours are a mistake.</param>
    public static double ReadTravelHours(CaseField? field, CaseField? destination)
    {
        if (field is null)
        {
            return 0;
        }

        if (destination is null)
        {
            throw field.CreateError(
                "the water leaves the case, so its travel does not matter. Say which reservoir it goes to."
            );
        }

        var hours = field.AsNonNegative();
        if (hours > MaxTravelHours)
        {
            throw field.CreateError($"must be at most {MaxTravelHours}, which is {MaxTravelDays} days.");
        }

        return hours;
    }

    /// <summary>The unit of a reservoir. It comes from the file, since that reservoir may not be read yet.</summary>
    public StorageUnit UnitOf(int reservoir) => ReadUnit(reservoirs[reservoir]);

    /// <summary>The index of a reservoir that is known to exist.</summary>
    public int IndexOf(string name) => names.IndexOf(name);

    /// <summary>Reads a field that names a reservoir, and returns that reservoir's index.</summary>
    public int Resolve(CaseField reference) => reference.AsIndexIn(names, "reservoir");

    /// <summary>
    /// Finds the index of a reservoir that exchanges water with another. Both must count it as volume, or both as
    /// energy.
    /// </summary>
    /// <param name="other">The index of the other reservoir.</param>
    /// <param name="field">Where a mistake is reported.</param>
    /// <param name="name">The name of the reservoir to find.</param>
    public int ResolveCompatible(int other, CaseField field, string name)
    {
        var index = field.FindIndex(name, names, "reservoir");
        var unit = UnitOf(index);
        var otherUnit = UnitOf(other);
        if (unit.IsVolume != otherUnit.IsVolume)
        {
            throw field.CreateError(
                $"'{names[other]}' is in {otherUnit.Name} and '{name}' in {unit.Name}. "
                    + "Water cannot pass between volume and energy."
            );
        }

        return index;
    }

    /// <summary>Records a waterway from a reservoir down to the named one, and returns the index of that.</summary>
    public int Connect(int from, CaseField field, string name)
    {
        var to = ResolveCompatible(from, field, name);
        waterways.Add(new Waterway(from, to, field));
        return to;
    }

    /// <summary>Records a waterway to the reservoir that a field names. Without the field it returns null.</summary>
    public int? ConnectIfGiven(int from, CaseField? destination) =>
        destination is null ? null : Connect(from, destination, destination.AsText());

    /// <summary>Rejects waterways that lead back to where they began, which would make power from nothing.</summary>
    public void RejectCycles()
    {
        var cleared = new HashSet<int>();
        for (var reservoir = 0; reservoir < names.Count; reservoir++)
        {
            FollowDownstream([reservoir], cleared);
        }
    }

    /// <summary>Searches depth first for a waterway that leads back into the route.</summary>
    /// <param name="route">The reservoirs that the water has passed, down to the one that it is in.</param>
    /// <param name="cleared">The reservoirs below which there is known to be no circle.</param>
    private void FollowDownstream(List<int> route, HashSet<int> cleared)
    {
        var current = route[^1];
        foreach (var waterway in waterways)
        {
            if (waterway.From != current || cleared.Contains(waterway.To))
            {
                continue;
            }

            if (route.Contains(waterway.To))
            {
                var circle = route.Skip(route.IndexOf(waterway.To)).Append(waterway.To);
                var circleText = string.Join(" → ", circle.Select(reservoir => names[reservoir]));
                throw waterway.Field.CreateError(
                    $"water flows in a circle: {circleText}. Only a pump can bring it back."
                );
            }

            FollowDownstream([.. route, waterway.To], cleared);
        }

        cleared.Add(current);
    }

    /// <summary>A waterway joins two reservoirs, by their indexes, and keeps the field that declared it.</summary>
    private readonly record struct Waterway(int From, int To, CaseField Field);
}
