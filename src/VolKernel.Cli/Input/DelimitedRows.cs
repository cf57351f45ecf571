using nietras.SeparatedValues;

namespace VolKernel.Cli;

/// <summary>Text with one character between cells and quotes as in CSV.</summary>
internal sealed class DelimitedRows(TextReader text, char delimiter, int linesBefore) : RowSource
{
    private readonly SepReader _reader = new SepReaderOptions(new Sep(delimiter))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.Outer,
    }.From(text);

    private int _nextLine = linesBefore + 1;

    public override char Delimiter => delimiter;

    public override void Dispose() => _reader.Dispose();

    protected override int ReadRow()
    {
        if (!_reader.MoveNext())
            return -1;

        // Counted here because the parser's own count can slip at a lone carriage return inside quotes.
        ReadOnlySpan<char> row = _reader.Current.Span;
        Line = _nextLine++;
        if (row.ContainsAny('\r', '\n'))
            _nextLine += row.Count('\r') + row.Count('\n') - row.Count("\r\n");
        return _reader.Current.ColCount;
    }

    protected override ReadOnlySpan<char> RawCell(int column) => _reader.Current[column].Span;
}
