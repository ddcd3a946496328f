using System.Collections;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Morozov.Studies.Sweeps;

namespace Morozov.Studies.Loading;

/// <summary>
/// A sweep's points in twenty bytes each, where a point by itself takes a kilobyte. Its place in the sweep gives its values on the axes,
/// and it shares all else with others: a pattern, which is a scenario with blanks for those values, and a size.
/// </summary>
internal sealed class PackedPoints : IReadOnlyList<StudyPoint>
{
    private readonly Sweep _sweep;
    private readonly Axis[] _axes;
    private readonly List<(int Ordinal, int Pattern, int Size)> _points;
    private readonly List<long> _bytes;
    private readonly OrderedDictionary<Pattern, bool> _patterns = [];
    private readonly OrderedDictionary<MeshSize, bool> _sizes = [];
    private Axis[] _shown;

    public PackedPoints(Sweep sweep)
    {
        (_sweep, _points, _bytes) = (sweep, new(sweep.Combinations), new(sweep.Combinations));
        var axes = sweep.Columns.Where(column => column.IsAxis);
        _shown = _axes = [.. axes.Select((axis, place) => new Axis(axis, place, sweep.IndexIn(axis)))];
    }

    public int Count => _points.Count;

    public StudyPoint this[int index]
    {
        get
        {
            var (ordinal, pattern, size) = (_points[index].Ordinal, _patterns.GetAt(_points[index].Pattern).Key, _points[index].Size);
            var (entries, mesh) = (pattern.Blanked.Span.ToArray(), _sizes.GetAt(size).Key);
            var values = Array.ConvertAll(_axes, axis => axis.Column.Values[axis.IndexIn(ordinal)]);
            foreach (ref var entry in entries.AsSpan())
            {
                if (entry.Meaning is Axis axis)
                    entry.Meaning = values[axis.Place].Meaning;
            }

            var coordinates = Array.ConvertAll(_shown, axis => pattern.Asks[axis.Place] == '+' ? values[axis.Place].Coordinate : null);
            return new StudyPoint(new Scenario(entries), coordinates, mesh.Nodes, _bytes[index]) { Size = mesh };
        }
    }

    /// <summary>Adds the scenario of the combination that the sweep stands on.</summary>
    public void Add(Scenario scenario, AxisValue?[] coordinates, MeshSize size)
    {
        var entries = scenario.Span.ToArray();
        foreach (var axis in _axes)
        {
            foreach (ref var entry in entries.AsSpan())
            {
                if (entry.Setting.Equals(axis.Column.Setting) && entry.Meaning.Equals(axis.Column.Current.Meaning))
                    entry.Meaning = axis;
            }
        }

        var asks = new string(Array.ConvertAll(coordinates, coordinate => coordinate is null ? '-' : '+'));
        _patterns.TryAdd(new Pattern(new Scenario(entries), asks), true, out var pattern);
        _sizes.TryAdd(size, true, out var sized);
        _points.Add((_sweep.Ordinal, pattern, sized));
        _bytes.Add(ScenarioCost.EstimateBytes(scenario, size));
    }

    /// <summary>Leaves some axes out of the coordinates.</summary>
    public void Hide(IReadOnlyList<Column> idle) => _shown = Array.FindAll(_axes, axis => !idle.Contains(axis.Column));

    /// <summary>Those that some point has on an axis that is shown, with no point unpacked.</summary>
    public IEnumerable<AxisValue> ValuesOn(int shown)
    {
        var (axis, isTaken) = (_shown[shown], new BitArray(_shown[shown].Column.Values.Count));
        foreach (var (ordinal, pattern, _) in _points)
            isTaken[axis.IndexIn(ordinal)] |= _patterns.GetAt(pattern).Key.Asks[axis.Place] == '+';
        return axis.Column.Values.Where((_, index) => isTaken[index]).Select(value => value.Coordinate);
    }

    public IEnumerator<StudyPoint> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>It is also the blank that stands for its value.</summary>
    private sealed class Axis(Column column, int place, Func<int, int> indexIn)
    {
        public Column Column => column;

        public int Place => place;

        public Func<int, int> IndexIn => indexIn;
    }

    /// <param name="Asks">A + for each axis that has an effect.</param>
    private sealed record Pattern(Scenario Blanked, string Asks);
}
