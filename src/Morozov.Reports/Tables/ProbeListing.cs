using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>Every value of some probes, for readers: rounded to its band, and with its unit and the band's chief cause.</summary>
internal sealed class ProbeListing
{
    /// <summary>The rows that are held back to choose the notation.</summary>
    private const int MeasuredRows = 10_000;

    private readonly List<string> _names;
    private readonly Dictionary<string, StudyProbe> _probes;
    private readonly Dictionary<StudyProbe, double> _sizes;
    private readonly BandedNumbers _numbers;
    private readonly List<(Column Column, Func<object?[], object?> Cell)> _shown = [];

    private ProbeListing(RowSet rows, List<object?[]> first, StudyStatus study, StudyContents contents, StudyProbe? against)
    {
        (_names, _probes) = ([.. rows.Columns.Select(column => column.Name)], contents.Probes.ToDictionary(probe => probe.Name));
        Func<object?[], Estimate> own = Estimates(""), other = Estimates("against_", against);
        var told = first.Select(own).Concat(against is null ? [] : first.Select(other)).Where(one => !one.IsUntold).ToList();
        _sizes = told.GroupBy(one => one.Probe).ToDictionary(probe => probe.Key, probe => probe.Max(one => Math.Abs(one.Value ?? 0)));
        _numbers = new BandedNumbers(told.Select(RoundingOf));

        void Copy(string name, string? unit = null) => Add(name.In(unit), rows.Columns[_names.IndexOf(name)].Kind, Cell<object>(name));
        foreach (var axis in study.Axes)
            Copy(axis.Name, axis.Unit);
        if (contents.HasFrames || study.Replicates > 1)
            Copy(Places.Noun(contents.HasFrames));
        Copy("probe");
        if (contents.InTime)
            Copy("time", contents.Units.Time);
        if (against is not null)
            AddEstimate(against.Name.In(against.Unit), other);
        AddEstimate("value", own);
        if (contents.Probes.Any(probe => probe.Unit is not null))
            Add("unit", CellKind.Text, row => own(row).Probe.Unit);
        var (cause, share, exact) = (Cell<string>("cause"), Cell<double?>("cause_share"), Cell<double?>("exact"));
        if (contents.HasBudget)
            Add(ProbeTable.ChiefCause, CellKind.Text, row => share(row) is { } part ? ProbeTable.Blame(cause(row)!, part) : null);
        if (contents.Probes.Any(probe => contents.Quantities.Any(known => known.Name == probe.Columns["error"])))
            Add("exact", CellKind.Number, row => Text(own(row) with { Value = exact(row) }));
        if (SummaryGrid.Unsolved(study.Counts) > 0)
            Copy("status");
    }

    /// <summary>The columns that would say nothing are left out.</summary>
    public static async Task<RowSet> OfAsync(
        RowSet rows, StudyStatus study, StudyContents contents, StudyProbe? against, CancellationToken cancellation)
    {
        var (source, first) = (rows.Rows.GetAsyncEnumerator(cancellation), new List<object?[]>());
        while (first.Count < MeasuredRows && await source.MoveNextAsync())
            first.Add(source.Current);

        async IAsyncEnumerable<object?[]> RestAsync()
        {
            await using (source)
            {
                while (first.Count == MeasuredRows && await source.MoveNextAsync())
                    yield return source.Current;
            }
        }

        var shown = new ProbeListing(rows, first, study, contents, against)._shown;
        return new RowSet(
            shown.ConvertAll(one => one.Column),
            first.ToAsyncEnumerable().Concat(RestAsync()).Select(row => shown.Select(one => one.Cell(row)).ToArray()));
    }

    private void Add(string heading, CellKind kind, Func<object?[], object?> cell) => _shown.Add((new Column(heading, kind), cell));

    private void AddEstimate(string heading, Func<object?[], Estimate> read)
    {
        Add(heading, CellKind.Number, row => read(row) is { IsUntold: false } told ? Text(told) : BandedNumbers.Untold);
        Add(ProbeTable.Band, CellKind.Number, row =>
            read(row) is { Value: not null } one ? _numbers.Band(RoundingOf(one), one.IsUntold) : null);
    }

    private Func<object?[], T?> Cell<T>(string name)
    {
        var place = _names.IndexOf(name);
        return row => (T?)row[place];
    }

    private Func<object?[], Estimate> Estimates(string prefix, StudyProbe? probe = null)
    {
        var (name, value, sd) = (Cell<string>("probe"), Cell<double?>($"{prefix}value"), Cell<double?>($"{prefix}sd"));
        return row => new Estimate(probe ?? _probes[name(row)!], value(row), sd(row));
    }

    private Rounding RoundingOf(Estimate estimate) =>
        Rounding.Of([estimate.Value, _sizes.GetValueOrDefault(estimate.Probe)], 2 * estimate.Sd);

    private string? Text(Estimate estimate) => estimate.Value is { } value ? _numbers.Value(value, RoundingOf(estimate)) : null;

    private sealed record Estimate(StudyProbe Probe, double? Value, double? Sd)
    {
        public bool IsUntold => Probe.IsNumber && Value is not null && Sd is null;
    }
}
