using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace VolKernel;

/// <summary>Values by parameter name, in the model's order. Immutable.</summary>
/// <typeparam name="T">The type of a value.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "It is as much a list as a dictionary.")]
public sealed class NamedValues<T> : IReadOnlyDictionary<string, T>
{
    private readonly string[] _names;
    private readonly T[] _values;

    /// <summary>Takes ownership of both arrays.</summary>
    internal NamedValues(string[] names, T[] values) => (_names, _values) = (names, values);

    /// <summary>The number of values.</summary>
    public int Count => _values.Length;

    /// <summary>The names, in order.</summary>
    public IReadOnlyList<string> Names => _names.AsReadOnly();

    /// <summary>The values, in order.</summary>
    public IReadOnlyList<T> Values => _values.AsReadOnly();

    IEnumerable<string> IReadOnlyDictionary<string, T>.Keys => Names;

    IEnumerable<T> IReadOnlyDictionary<string, T>.Values => Values;

    /// <summary>The values, without a copy.</summary>
    internal ReadOnlySpan<T> Span => _values;

    /// <summary>The value at a position.</summary>
    public T this[int index] => _values[index];

    /// <summary>The value of a parameter.</summary>
    /// <exception cref="KeyNotFoundException">No parameter has this name.</exception>
    public T this[string key] => TryGetValue(key, out T? value)
        ? value
        : throw new KeyNotFoundException($"There is no parameter '{key}'; the parameters are {string.Join(", ", _names)}.");

    /// <inheritdoc/>
    public bool ContainsKey(string key) => _names.Contains(key);

    bool IReadOnlyDictionary<string, T>.TryGetValue(string key, [MaybeNullWhen(false)] out T value) => TryGetValue(key, out value);

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, T>> GetEnumerator() => _names.Zip(_values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The pairs on one line, as <c>name = value</c>.</summary>
    public override string ToString() =>
        string.Join(", ", this.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Key} = {pair.Value:G6}")));

    private bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
    {
        int index = Array.IndexOf(_names, key);
        value = index < 0 ? default : _values[index];
        return index >= 0;
    }
}
