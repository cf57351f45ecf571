using System.CommandLine;

namespace VolKernel.Cli;

/// <summary>An option of a command, and whether the user gave it.</summary>
internal abstract class Setting(Option option)
{
    public string Name => option.Name;

    public bool IsGiven { get; private set; }

    /// <summary>Stops with an error if the option was given where it would have no effect.</summary>
    /// <param name="applies">Whether it has an effect here.</param>
    /// <param name="where">Where it does, such as "to --model ar".</param>
    public void AppliesOnly(bool applies, string where)
    {
        if (IsGiven && !applies)
            throw new ToolException($"{Name} applies only {where}.");
    }

    public void Bind(ParseResult parsed)
    {
        if (parsed.GetResult(option) is not { Implicit: false } result)
            return;
        IsGiven = true;
        Read([.. result.Tokens.Select(token => token.Value)]);
    }

    protected abstract void Read(string[] words);
}

/// <summary>An option and its checked value.</summary>
internal sealed class Setting<T>(Option option, T fallback, Func<string[], T> read) : Setting(option)
{
    /// <summary>The value given, or else the default.</summary>
    public T Value { get; private set; } = fallback;

    protected override void Read(string[] words) => Value = read(words);
}
