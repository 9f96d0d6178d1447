using System.Buffers;

namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Holds the rows of a packed program followed by some more, in compressed sparse rows.</summary>
/// <remarks>
/// Programs are loaded very often, so the arrays are rented until this is disposed. They may be longer than the counts.
/// </remarks>
internal readonly struct ExtendedRows : IDisposable
{
    public ExtendedRows(PackedProgram program, List<UpperBoundedRow> extraRows)
    {
        RowCount = program.RowCount + extraRows.Count;
        EntryCount = program.Values.Length + extraRows.Sum(row => row.Count);
        Lower = RentCopy(program.RowLower, RowCount);
        Upper = RentCopy(program.RowUpper, RowCount);
        Starts = RentCopy(program.RowStarts, RowCount + 1);
        Columns = RentCopy(program.Columns, EntryCount);
        Values = RentCopy(program.Values, EntryCount);
        for (var i = 0; i < extraRows.Count; i++)
        {
            Write(program.RowCount + i, extraRows[i]);
        }
    }

    public int RowCount { get; }

    public int EntryCount { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public int[] Starts { get; }

    public int[] Columns { get; }

    public double[] Values { get; }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(Lower);
        ArrayPool<double>.Shared.Return(Upper);
        ArrayPool<double>.Shared.Return(Values);
        ArrayPool<int>.Shared.Return(Starts);
        ArrayPool<int>.Shared.Return(Columns);
    }

    private static T[] RentCopy<T>(T[] items, int minLength)
    {
        var copy = ArrayPool<T>.Shared.Rent(minLength);
        items.CopyTo(copy, 0);
        return copy;
    }

    private void Write(int index, UpperBoundedRow row)
    {
        Lower[index] = double.NegativeInfinity;
        Upper[index] = row.Upper;
        Starts[index + 1] = Starts[index] + row.Count;
        Array.Copy(row.Columns, 0, Columns, Starts[index], row.Count);
        Array.Copy(row.Values, 0, Values, Starts[index], row.Count);
    }
}
