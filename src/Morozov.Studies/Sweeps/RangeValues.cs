using System.Collections;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Sweeps;

/// <summary>The values of a range. A long one makes each when it is asked for, since a value takes twenty times its number.</summary>
internal sealed class RangeValues(double[] numbers, Func<double, Value> make) : IReadOnlyList<Value>
{
    private const int MostKept = 10_000;

    private readonly Value[]? _kept = numbers.Length <= MostKept ? Array.ConvertAll(numbers, make.Invoke) : null;

    public int Count => numbers.Length;

    /// <summary>The least and the greatest.</summary>
    public Value[] Ends => [make(numbers.Min()), make(numbers.Max())];

    public Value this[int index] => _kept?[index] ?? make(numbers[index]);

    public RangeValues As(ValueKind kind) => new(numbers, number => kind.FromNumber(make(number)));

    public IEnumerator<Value> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
