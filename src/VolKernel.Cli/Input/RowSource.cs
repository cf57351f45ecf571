namespace VolKernel.Cli;

/// <summary>The rows of a file as trimmed text cells, one row at a time.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>The line on which the current row starts, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Count { get; private set; }

    /// <summary>The character between cells: a space for any run of blanks, <see cref="Delimiters.None"/> for none.</summary>
    public virtual char Delimiter => Delimiters.None;

    /// <summary>A cell of the current row; empty beyond its end.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? Cells.Trim(RawCell(column)) : [];

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool MoveNext()
    {
        while (ReadRow() is >= 0 and int count)
        {
            while (count > 0 && Cells.Trim(RawCell(count - 1)).IsEmpty)
                count--;
            if (count > InputLimits.Columns)
                throw new ToolException($"Line {Line} has {count:N0} columns; the limit is {InputLimits.Columns:N0}. A series goes down a column.");
            Count = count;
            if (count > 0)
                return true;
        }

        return false;
    }

    /// <summary>Copies the next rows, up to a number of rows or, in a wide table, of cells.</summary>
    public List<SampleRow> Take(int rows)
    {
        const int EnoughCells = 100_000, EnoughRows = 30;
        var sample = new List<SampleRow>();
        for (int total = 0; sample.Count < rows && (total < EnoughCells || sample.Count < EnoughRows) && MoveNext(); total += Count)
        {
            string[] cells = new string[Count];
            for (int i = 0; i < cells.Length; i++)
                cells[i] = this[i].ToString();
            sample.Add(new(Line, cells));
        }

        return sample;
    }

    public abstract void Dispose();

    /// <summary>Reads a row and returns its number of cells, or −1 at the end.</summary>
    protected abstract int ReadRow();

    protected abstract ReadOnlySpan<char> RawCell(int column);
}

/// <summary>A row from the start of a file, kept to detect the layout.</summary>
internal sealed record SampleRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Rows that were taken as a sample, read again.</summary>
internal sealed class SampleRows(List<SampleRow> rows, int start) : RowSource
{
    private int _index = start - 1;

    public override void Dispose()
    {
    }

    protected override int ReadRow()
    {
        if (++_index >= rows.Count)
            return -1;
        Line = rows[_index].Line;
        return rows[_index].Cells.Length;
    }

    protected override ReadOnlySpan<char> RawCell(int column) => rows[_index][column];
}
