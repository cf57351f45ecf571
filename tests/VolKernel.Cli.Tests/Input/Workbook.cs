using System.IO.Compression;
using System.Xml.Linq;

namespace VolKernel.Cli.Tests;

/// <summary>Writes a minimal .xlsx file.</summary>
internal static class Workbook
{
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Create(params (string Name, object[][] Rows)[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            Add(zip, "xl/workbook.xml", Node("workbook", Node("sheets", sheets.Select((sheet, i) =>
                Node("sheet", Has("name", sheet.Name), Has("sheetId", i + 1), Has(XName.Get("id", Office), $"r{i}"))))));
            Add(zip, "xl/_rels/workbook.xml.rels", new(
                Package + "Relationships",
                sheets.Select((_, i) => Link($"r{i}", "worksheet", $"worksheets/sheet{i + 1}.xml")),
                Link("styles", "styles", "styles.xml")));
            Add(zip, "xl/styles.xml", Node("styleSheet", Node("cellXfs", Node("xf", Has("numFmtId", 0)), Node("xf", Has("numFmtId", 14)))));
            foreach ((int i, (string _, object[][] rows)) in sheets.Index())
                Add(zip, $"xl/worksheets/sheet{i + 1}.xml", Node("worksheet", Node("sheetData", rows.Select(Row))));
        }

        return bytes.ToArray();
    }

    private static XElement Row(object[] cells, int row) => Node("row", Has("r", row + 1), cells.Select((value, column) => Node(
        "c",
        Has("r", $"{(char)('A' + column)}{row + 1}"),
        value switch
        {
            DateOnly date => new object[] { Has("s", 1), Node("v", date.ToDateTime(default).ToOADate()) },
            string text => [Has("t", "inlineStr"), Node("is", Node("t", text))],
            _ => [Node("v", value)],
        })));

    private static XElement Link(string id, string type, string target) =>
        new(Package + "Relationship", Has("Id", id), Has("Type", $"{Office}/{type}"), Has("Target", target));

    private static XElement Node(string name, params object[] content) => new(Main + name, content);

    private static XAttribute Has(XName name, object value) => new(name, value);

    private static void Add(ZipArchive zip, string path, XElement root)
    {
        using Stream entry = zip.CreateEntry(path).Open();
        root.Save(entry, SaveOptions.DisableFormatting);
    }
}
