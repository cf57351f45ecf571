using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// The columns of one segment of a likelihood. A name that ends in Plus is followed by its twin for negative residuals; a symmetric model
/// uses the first for both. Suffixes name partial derivatives in the mean (M), the state (S) and δ (D).
/// </summary>
internal static class Column
{
    /// <summary>1 for each observation, and 0 in the padding after the last.</summary>
    public const int Mask = 0;

    public const int Residual = 1, State = 2, Scratch = 3;

    public const int NewsPlus = 4, NewsMPlus = 6, NewsSPlus = 8, NewsDPlus = 10;

    /// <summary>The derivative of the news in one autoregressive coefficient.</summary>
    public const int SourcePlus = 12;

    /// <summary>The effect of each step's news on the log-likelihood.</summary>
    public const int EffectPlus = 14;

    /// <summary>The curvature of the news, in the order of <see cref="Bend"/>.</summary>
    public const int NewsMM = 16, NewsSM = 17, NewsSS = 18, NewsDM = 19, NewsDS = 20, NewsDD = 21;

    public const int Precision = 22, LinkS = 23, LinkD = 24, LinkSS = 25, LinkDS = 26, LinkDD = 27;

    /// <summary>The first derivatives of a chunk's terms, one column for each <see cref="Channel"/>.</summary>
    public const int Slope = 28;

    /// <summary>Their second derivatives, as a lower triangle of channels.</summary>
    public const int Bend = Slope + 5;

    /// <summary>The derivative of the state in each parameter, from here on.</summary>
    public const int Tangent = ColumnCursor.Reach;
}

/// <summary>The quantities through which the parameters reach one term of the log-likelihood.</summary>
internal enum Channel
{
    Mean,
    State,
    Power,
    Nu,
    Skew,
}

/// <summary>The columns of a segment, as the kernels see them.</summary>
internal readonly ref struct Columns(BlockGrid grid, int origin)
{
    public BlockGrid Grid { get; } = grid;

    public Span<double> this[int column] => Grid[Of(column)];

    public static int Slope(Channel channel) => Column.Slope + (int)channel;

    /// <summary>The column for two channels, the later one first.</summary>
    public static int Bend(Channel later, Channel earlier) => Column.Bend + ((int)later * ((int)later + 1) / 2) + (int)earlier;

    /// <summary>The position of a column among the cells.</summary>
    public int Of(int column) => origin + (column * ColumnCursor.Spacing);

    /// <summary>A cursor over a run of cells.</summary>
    [MethodImpl(Lanes.Inline)]
    public ColumnCursor Walk(int start, int length) => new(Grid.Cells, origin + start, length);
}
