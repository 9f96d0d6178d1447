namespace HydroDaemon.Planning;

/// <summary>Compares arrays item by item, so that they can be the keys of a dictionary.</summary>
internal sealed class ArrayComparer<T> : IEqualityComparer<T[]>
    where T : IEquatable<T>
{
    public static readonly ArrayComparer<T> Instance = new();

    public bool Equals(T[]? x, T[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(T[] items)
    {
        var hash = default(HashCode);
        foreach (var item in items)
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }
}
