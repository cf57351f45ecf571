using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Extensions.ObjectPool;

namespace VolKernel;

/// <summary>
/// Scratch memory for the span routines. It grows to the largest problem it has seen, after which those routines allocate
/// nothing. One thread may use it at a time. A routine given no workspace borrows one from a shared pool.
/// </summary>
public sealed class Workspace
{
    private const int Alignment = 8;
    private const int SmallestChunk = 1 << 13;
    private const long LargestPooled = 1 << 23;

    private static readonly DefaultObjectPool<Workspace> Pool = new(new KeepSmallPolicy());

    private readonly List<double[]> _chunks = [];
    private int _chunk;
    private int _used;

    /// <summary>The bytes of scratch memory held.</summary>
    public long Bytes { get; private set; }

    /// <summary>Opens a frame on the caller's workspace, or on a pooled one. Frames nest, and close in reverse order.</summary>
    internal static Frame Enter(Workspace? workspace) => new(workspace ?? Pool.Get(), pooled: workspace is null);

    private unsafe Span<double> Take(int length)
    {
        int padded = checked(length + (Alignment - 1)) & -Alignment;

        // Where a span goes depends on the requests alone, never on how far a chunk has grown, so one pass warms a workspace fully.
        if (_used > 0 && SmallestChunk - _used < padded)
            (_chunk, _used) = (_chunk + 1, 0);
        if (_chunk == _chunks.Count)
            _chunks.Add([]);
        if (_chunks[_chunk].Length - Alignment < padded)
        {
            double[] larger = GC.AllocateUninitializedArray<double>(checked(Math.Max(padded, SmallestChunk) + Alignment), pinned: true);
            Bytes += sizeof(double) * (long)(larger.Length - _chunks[_chunk].Length);
            _chunks[_chunk] = larger;
        }

        double[] chunk = _chunks[_chunk];
        int skip = (int)(-(nint)Unsafe.AsPointer(ref chunk[0]) & 63) / sizeof(double);
        _used += padded;
        return chunk.AsSpan(skip + _used - padded, length);
    }

    /// <summary>A scope whose spans are all released when it is disposed. Spans start on a 64-byte boundary and are not cleared.</summary>
    internal readonly ref struct Frame(Workspace workspace, bool pooled)
    {
        private readonly int _chunk = workspace._chunk;
        private readonly int _used = workspace._used;

        /// <summary>The workspace, to pass to nested routines.</summary>
        public Workspace Workspace => workspace;

        /// <summary>Uninitialised doubles.</summary>
        public Span<double> Doubles(int length) => workspace.Take(length);

        /// <summary>Doubles set to zero.</summary>
        public Span<double> Zeros(int length)
        {
            Span<double> span = workspace.Take(length);
            span.Clear();
            return span;
        }

        /// <summary>Uninitialised values of any plain type.</summary>
        public Span<T> Take<T>(int length)
            where T : unmanaged =>
            MemoryMarshal.Cast<double, T>(workspace.Take(checked((int)((((long)length * Unsafe.SizeOf<T>()) + 7) / 8))))[..length];

        /// <summary>Releases the frame's spans.</summary>
        public void Dispose()
        {
            (workspace._chunk, workspace._used) = (_chunk, _used);
            if (pooled)
                Pool.Return(workspace);
        }
    }

    // One huge fit must not pin its memory for the life of the process.
    private sealed class KeepSmallPolicy : PooledObjectPolicy<Workspace>
    {
        public override Workspace Create() => new();

        public override bool Return(Workspace obj) => obj.Bytes <= LargestPooled * sizeof(double);
    }
}
