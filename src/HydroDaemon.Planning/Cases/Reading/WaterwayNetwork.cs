namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>The ways by which water falls from one reservoir to another, checked as they are read.</summary>
internal sealed class WaterwayNetwork(List<CaseField> reservoirs)
{
    private readonly List<string> names = reservoirs.ConvertAll(reservoir => reservoir.Name);
    private readonly List<(int From, int To, CaseField Field)> falls = [];

    public static StorageUnit UnitOf(CaseField reservoir) =>
        reservoir.AsEntries().Find(entry => entry.Name == "unit") is not { } unit
            ? StorageUnit.Mwh
            : StorageUnit.All[
                unit.FindIndex(Units.Canonicalize(unit.AsText()), [.. StorageUnit.All.Select(u => u.Name)], "unit")
            ];

    /// <param name="to">Where the water goes, which it must if it is to take time.</param>
    public static double TravelHours(CaseField? hours, CaseField? to) =>
        hours is null ? 0
        : to is null
            ? throw hours.CreateError(
                "the water leaves the case, so its travel does not matter. Say which reservoir it goes to."
            )
        : hours.AsNonNegative() is var travel and <= 720 ? travel
        : throw hours.CreateError("must be at most 720, which is 30 days.");

    public StorageUnit Unit(int reservoir) => UnitOf(reservoirs[reservoir]);

    public int Find(string name) => names.IndexOf(name);

    public int Find(CaseField reference) => reference.AsIndexIn(names, "reservoir");

    /// <summary>The named reservoir, which must count water the same way as the other.</summary>
    public int Alike(int other, CaseField field, string name)
    {
        var index = field.FindIndex(name, names, "reservoir");
        return Unit(index).IsVolume == Unit(other).IsVolume
            ? index
            : throw field.CreateError(
                $"'{names[other]}' is in {Unit(other).Name} and '{name}' in {Unit(index).Name}. Water cannot pass between volume and energy."
            );
    }

    public int Connect(int from, CaseField field, string name)
    {
        falls.Add((from, Alike(from, field, name), field));
        return falls[^1].To;
    }

    public void RejectCycles()
    {
        var drains = new HashSet<int>();
        for (var reservoir = 0; reservoir < names.Count; reservoir++)
        {
            Follow([reservoir]);
        }

        void Follow(List<int> way)
        {
            foreach (var (_, to, field) in falls.Where(fall => fall.From == way[^1] && !drains.Contains(fall.To)))
            {
                if (way.Contains(to))
                {
                    var circle = string.Join(" → ", way.Skip(way.IndexOf(to)).Append(to).Select(r => names[r]));
                    throw field.CreateError($"water flows in a circle: {circle}. Only a pump can bring it back.");
                }

                Follow([.. way, to]);
            }

            drains.Add(way[^1]);
        }
    }
}
