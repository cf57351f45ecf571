using System.Globalization;

namespace VolKernel.Cli;

/// <summary>A column of a CSV file: its name, and how to write the cell of a row.</summary>
internal sealed record CsvColumn(string? Name, Action<TextWriter, int> WriteCell)
{
    /// <summary>Numbers at full precision; one that is not finite leaves the cell empty.</summary>
    public static CsvColumn Of(string? name, Func<int, double> value) => new(name, (writer, row) =>
    {
        Span<char> text = stackalloc char[32];
        if (value(row) is var number && double.IsFinite(number) && number.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture))
            writer.Write(text[..length]);
    });

    public static CsvColumn OfText(string name, Func<int, string> value) => new(name, (writer, row) => writer.Write(SafeText.ForCsv(value(row))));

    /// <summary>The date of each row where the file has dates, and otherwise its line.</summary>
    /// <param name="series">The series.</param>
    /// <param name="offset">The index in the series of the first row.</param>
    public static CsvColumn OfPlaces(DataSeries series, int offset = 0) => series.HasDates
        ? new("date", (writer, row) => writer.Write(series.DateText(offset + row)))
        : Of("line", row => series.Line(offset + row));
}

internal static class Csv
{
    /// <summary>Writes the rows, under a header if the columns have names.</summary>
    public static void Write(TextWriter writer, int rows, CsvColumn[] columns, CancellationToken cancellation)
    {
        if (columns[0].Name is not null)
            writer.WriteLine(string.Join(',', columns.Select(column => SafeText.ForCsv(column.Name!))));
        for (int row = 0; row < rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i].WriteCell(writer, row);
                writer.Write(i + 1 < columns.Length ? ',' : '\n');
            }
        }
    }
}
