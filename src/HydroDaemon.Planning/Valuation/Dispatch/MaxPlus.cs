using System.Numerics;
using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>
/// The two vectorised loops in which the day's dynamic program spends its time. Both take maxima of sums, and minus
/// infinity stands for what is not allowed.
/// </summary>
internal static class MaxPlus
{
    /// <summary>
    /// How many results <see cref="Convolve"/> computes at a time. Four independent vectors keep the processor busy.
    /// </summary>
    public static readonly int BatchSize = 4 * Vector<double>.Count;

    /// <summary>Sets values[i] to max(values[i], candidates[i] + addend), for all of the values.</summary>
    public static void Raise(Span<double> values, ReadOnlySpan<double> candidates, double addend)
    {
        var lanes = Vector<double>.Count;
        if (values.Length < lanes)
        {
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = double.MaxNative(values[i], candidates[i] + addend);
            }

            return;
        }

        // The slice checks once that there are enough candidates, since the loads below check nothing.
        ref var firstValue = ref MemoryMarshal.GetReference(values);
        ref var firstCandidate = ref MemoryMarshal.GetReference(candidates[..values.Length]);
        var addends = new Vector<double>(addend);
        for (var i = 0; i < values.Length; i += lanes)
        {
            // The last vector may overlap the one before. Taking the same maximum twice does no harm.
            var offset = (nuint)Math.Min(i, values.Length - lanes);
            var raised = Vector.LoadUnsafe(ref firstCandidate, offset) + addends;
            Vector.MaxNative(Vector.LoadUnsafe(ref firstValue, offset), raised).StoreUnsafe(ref firstValue, offset);
        }
    }

    /// <summary>Sets results[i] to the maximum over j of kernel[j] + addend + values[i + j].</summary>
    /// <param name="count">The number of results that are wanted.</param>
    /// <param name="results">Must have room for count + <see cref="BatchSize"/> numbers.</param>
    /// <param name="values">Must be longer than the results by the length of the kernel.</param>
    public static void Convolve(double[] results, int count, double[] kernel, double addend, double[] values)
    {
        // Skip the ends of the kernel that are not allowed. If nothing is allowed, the range is empty.
        var first = Math.Max(0, kernel.AsSpan().IndexOfAnyExcept(double.NegativeInfinity));
        var last = kernel.AsSpan().LastIndexOfAnyExcept(double.NegativeInfinity);

        var lanes = (nuint)Vector<double>.Count;
        for (var i = 0; i < count; i += BatchSize)
        {
            var max0 = new Vector<double>(double.NegativeInfinity);
            var max1 = max0;
            var max2 = max0;
            var max3 = max0;
            for (var j = first; j <= last; j++)
            {
                ref var shifted = ref values[i + j];
                var term = new Vector<double>(kernel[j] + addend);
                max0 = Vector.MaxNative(max0, term + Vector.LoadUnsafe(ref shifted));
                max1 = Vector.MaxNative(max1, term + Vector.LoadUnsafe(ref shifted, lanes));
                max2 = Vector.MaxNative(max2, term + Vector.LoadUnsafe(ref shifted, 2 * lanes));
                max3 = Vector.MaxNative(max3, term + Vector.LoadUnsafe(ref shifted, 3 * lanes));
            }

            max0.StoreUnsafe(ref results[i]);
            max1.StoreUnsafe(ref results[i], lanes);
            max2.StoreUnsafe(ref results[i], 2 * lanes);
            max3.StoreUnsafe(ref results[i], 3 * lanes);
        }
    }
}
