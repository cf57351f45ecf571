namespace VolKernel.Cli;

/// <summary>One column of <c>fit --all-columns</c>. Without a result, its slot holds the error.</summary>
internal sealed record ColumnFit(SeriesSlot Slot, CheckedFit? Result, Outlier[]? Outliers)
{
    /// <summary>One table with a row for each column, and under it whatever else each has to say.</summary>
    public static Document Describe(ColumnFit[] columns)
    {
        string[] names = [.. columns.SelectMany(column => column.Result?.Fit.Parameters.Names ?? []).Distinct()];
        var text = new Document();
        if (columns.Select(column => column.Result?.Fit.Title).OfType<string>().Distinct().ToArray() is [var title])
            text.Paragraph(title);
        text.Grid(["column", "observations", .. names, "outliers", "status"], columns.Select(column => column.Cells(names)));
        foreach (ColumnFit column in columns)
        {
            if (column.Result is { Diagnostics: not null } or { Specification: not null })
            {
                column.Result.WriteTo(text.Heading(SafeText.Shorten(column.Slot.Name)));
                continue;
            }

            foreach (string warning in column.Result?.Fit.Warnings ?? [])
                text.Point($"{SafeText.Shorten(column.Slot.Name)}: {warning}");
        }

        return text;
    }

    private string[] Cells(string[] names)
    {
        FitResult? fit = Result?.Fit;
        return
        [
            SafeText.Shorten(Slot.Name),
            Wording.Number(fit?.Observations, 9),
            .. names.Select(name => Wording.Number(fit?.Parameters.ContainsKey(name) == true ? fit.Parameters[name] : null, 6)),
            Wording.Number(Outliers?.Length, 9),
            fit is null ? "failed" : fit.Converged ? "converged" : "NOT CONVERGED",
        ];
    }
}
