namespace VolKernel;

/// <summary>
/// The columns of one segment of a likelihood. A name that ends in Plus is followed by its twin for negative residuals; a symmetric model
/// uses the first for both. Suffixes name partial derivatives in the mean (M), the state (S) and δ (D).
/// </summary>
internal enum Column
{
    /// <summary>1 for each observation, and 0 in the padding after the last.</summary>
    Mask,
    Residual,
    State,
    Scratch,
    NewsPlus,
    NewsMPlus = NewsPlus + 2,
    NewsSPlus = NewsMPlus + 2,
    NewsDPlus = NewsSPlus + 2,

    /// <summary>The derivative of the news in one autoregressive coefficient.</summary>
    SourcePlus = NewsDPlus + 2,

    /// <summary>The effect of each step's news on the log-likelihood.</summary>
    EffectPlus = SourcePlus + 2,
    NewsMM = EffectPlus + 2,
    NewsSM,
    NewsSS,
    NewsDM,
    NewsDS,
    NewsDD,
    Precision,
    LinkS,
    LinkD,
    LinkSS,
    LinkDS,
    LinkDD,

    /// <summary>The first derivatives of a chunk's terms, one column for each <see cref="Channel"/>.</summary>
    Slope,

    /// <summary>Their second derivatives, as a lower triangle of channels.</summary>
    Bend = Slope + 5,

    /// <summary>The derivative of the state in each parameter, from here on.</summary>
    Tangent = Bend + 15,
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
internal readonly ref struct Columns(BlockGrid grid, int origin, int stride)
{
    public BlockGrid Grid { get; } = grid;

    public Span<double> this[Column column] => Grid[Of(column)];

    public static Column Slope(Channel channel) => Column.Slope + (int)channel;

    /// <summary>The column for two channels, the later one first.</summary>
    public static Column Bend(Channel later, Channel earlier) => Column.Bend + ((int)later * ((int)later + 1) / 2) + (int)earlier;

    /// <summary>The position of a column among the cells.</summary>
    public int Of(Column column) => origin + ((int)column * stride);
}
