using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace VolKernel.Cli;

/// <summary>One sheet of an Excel workbook, with each cell spelled as a clean text file would have it.</summary>
internal sealed class WorkbookRows : RowSource
{
    private const int LastSheetRow = 1 << 20;
    private const int RowsToFindData = 200;

    private readonly IExcelDataReader _reader;
    private readonly int _skip;
    private string[] _cells = [];

    private WorkbookRows(IExcelDataReader reader, int skip) => (_reader, _skip) = (reader, skip);

    public static WorkbookRows Open(Stream stream, InputOptions options, Messages messages)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        MemoryStream bytes = Buffer(stream);
        return Guarded(() =>
        {
            var rows = new WorkbookRows(ExcelReaderFactory.CreateReader(bytes), options.Skip);
            rows.ChooseSheet(options.Sheet, messages);
            return rows;
        });
    }

    public override void Dispose() => _reader.Dispose();

    protected override int ReadRow() => Guarded(() =>
    {
        do
        {
            if (!_reader.Read())
                return -1;
        }
        while (++Line <= _skip);
        if (Line > LastSheetRow || _reader.FieldCount > InputLimits.Columns)
            throw new InvalidDataException("A cell lies outside the sheet.");
        _cells = [.. Enumerable.Range(0, _reader.FieldCount).Select(Spell)];
        return _cells.Length;
    });

    protected override ReadOnlySpan<char> RawCell(int column) => _cells[column];

    private static MemoryStream Buffer(Stream stream)
    {
        var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        while (stream.Read(block, 0, block.Length) is > 0 and int count)
        {
            if (bytes.Length + count > InputLimits.WorkbookBytes)
                throw new ToolException($"The workbook is larger than the limit of {InputLimits.WorkbookBytes:N0} bytes. Save the sheet as CSV.");
            bytes.Write(block, 0, count);
        }

        bytes.Position = 0;
        return bytes;
    }

    /// <summary>A damaged workbook fails in the zip, XML or cell layer, with exceptions of any type.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (ToolException or OutOfMemoryException))
        {
            throw new ToolException($"The file is not a workbook that can be read ({error.Message.TrimEnd('.')}). Save the sheet as .xlsx or CSV.");
        }
    }

    /// <summary>Moves to the sheet that is named or numbered, or else to the first visible one that holds a table of numbers.</summary>
    private void ChooseSheet(string? wanted, Messages messages)
    {
        var names = new List<string>();
        int chosen = -1;
        do
        {
            names.Add(_reader.Name ?? "");
            bool fits = wanted is null
                ? chosen < 0 && _reader.ResultsCount > 1 && _reader.VisibleState is null or "visible" && HoldsNumbers()
                : names[^1].Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase);
            chosen = fits ? names.Count - 1 : chosen;
        }
        while (_reader.NextResult());

        string choices = string.Join(", ", names.Select(name => SafeText.Quote(name)));
        if (chosen < 0 && wanted is not null)
        {
            chosen = int.TryParse(wanted, out int number) && number >= 1 && number <= names.Count
                ? number - 1
                : throw new ToolException($"There is no sheet {SafeText.Quote(wanted)}. The sheets are {choices}.");
        }

        chosen = Math.Max(chosen, 0);
        if (wanted is null && names.Count > 1)
            messages.Note($"Reading sheet {SafeText.Quote(names[chosen])} of {choices}; --sheet picks another.");
        _reader.Reset();
        for (int i = 0; i < chosen; i++)
            _reader.NextResult();
        Line = 0;
    }

    private bool HoldsNumbers()
    {
        const int FewestRows = 5;
        Line = 0;
        return Take(RowsToFindData).Count(row => row.Cells.Any(cell => NumberText.IsNumber(cell))) >= FewestRows;
    }

    private string Spell(int column) => _reader.GetValue(column) switch
    {
        null => "",
        double number when _reader.GetNumberFormatString(column) is { } format && IsPercent(format) => Spell(Hundredfold(number)) + "%",
        double number => Spell(number),
        DateTime moment when moment.Year < 1900 => moment.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime moment => moment.ToString(moment.TimeOfDay.Ticks == 0 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        object other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A fourth decimal keeps 1.234 from being taken for a thousand.</summary>
    private static string Spell(double number)
    {
        string text = number.ToString("R", CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] ? text + "0" : text;
    }

    /// <summary>A percent sign scales the cell unless it is quoted or escaped.</summary>
    private static bool IsPercent(string format) => format.IndexOf('%') is > 0 and int at && format[at - 1] is not ('"' or '\\');

    /// <summary>The number as the sheet shows it, to the 15 digits that a sheet keeps.</summary>
    private static double Hundredfold(double number) =>
        double.Parse((100 * number).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
