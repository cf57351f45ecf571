using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>Packs 1{x &lt; 0} into words, value i at bit i mod 64 of word i/64. Bits beyond the values are zero.</summary>
internal readonly ref struct SignBits : ILaneKernel
{
    private readonly ReadOnlySpan<double> _values;
    private readonly Span<ulong> _words;

    private SignBits(ReadOnlySpan<double> values, Span<ulong> words)
    {
        _values = values;
        _words = words;
    }

    /// <summary>Fills the words, of which there are more than length/64.</summary>
    public static void Pack(ReadOnlySpan<double> values, Span<ulong> words, LaneWidth width = LaneWidth.Best)
    {
        var kernel = new SignBits(values, words);
        Lanes.Run(ref kernel, width);
    }

    /// <inheritdoc/>
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        int whole = _values.Length / 64;
        _words[whole..].Clear();
        Loop<V>(_values[..(64 * whole)], _words);
        Loop<Lane64>(_values[(64 * whole)..], _words[whole..]);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Loop<V>(ReadOnlySpan<double> values, Span<ulong> words)
        where V : unmanaged, ILane<V>
    {
        for (int start = 0; start < values.Length; start += 64)
        {
            int length = Math.Min(64, values.Length - start);
            ref double source = ref Lanes.Checked(values, start, length);
            ulong word = 0;
            for (int i = 0; i < length; i += V.Count)
                word |= (ulong)V.LessBits(V.LoadUnchecked(in source, (nuint)i), 0.0) << i;
            words[start / 64] = word;
        }
    }
}
