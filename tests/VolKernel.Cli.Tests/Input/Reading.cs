using System.Text;

namespace VolKernel.Cli.Tests;

/// <summary>Reads text as the tool would, and keeps what the reader said.</summary>
internal sealed record Reading(DataSeries Series, string Notices)
{
    public static Reading Of(string text, InputOptions? options = null, bool convertsPrices = false) =>
        Of(Encoding.UTF8.GetBytes(text), options, convertsPrices);

    public static Reading Of(byte[] bytes, InputOptions? options = null, bool convertsPrices = false)
    {
        var notices = new StringWriter();
        DataSeries series = new SeriesReader(options ?? new(), new(notices)).ReadOne(new MemoryStream(bytes), convertsPrices);
        return new(series, notices.ToString());
    }

    public static string Refusal(string text, InputOptions? options = null) => Assert.Throws<ToolException>(() => Of(text, options)).Message;

    public static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));
}
