using System.Globalization;
using MathNet.Numerics.Distributions;
using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Groups a study's scenarios, and then summarises each group's realisations in one pass.</summary>
internal sealed class Aggregator
{
    private const int KeysStart = 5;
    private const int StatisticWidth = 5;

    /// <summary>PostgreSQL allows a row 1,664 columns.</summary>
    private const int MaxColumns = 300;

    private const double Rounding = 1.2e-16;

    private readonly StudySnapshot _study;
    private readonly AggregationRequest _request;
    private readonly List<GroupKey> _keys;
    private readonly List<ResultColumn> _asked;
    private readonly List<ResultColumn> _columns;
    private readonly int _sortKey;
    private readonly ResultColumn? _sortColumn;
    private readonly Filters _filters;
    private readonly Dictionary<long, double> _quantiles = [];

    public Aggregator(StudySnapshot study, AggregationRequest request)
    {
        if (request.Limit < 1)
            throw new InputException($"The limit is {request.Limit}; it must be at least 1.");
        if (request.Offset < 0)
            throw new InputException("The offset cannot be negative.");
        _study = study;
        _request = request;
        var keys = request.By is null ? study.Status.Axes.Select(GroupKey.Of) : study.Columns.Rejoin(request.By).Select(FindKey);
        _keys = [.. keys.Distinct()];
        _asked = study.Columns.Rejoin(request.Columns).ConvertAll(study.Columns.FindNumber);
        if (_asked.Count > MaxColumns)
            throw new InputException($"There are {_asked.Count} columns to summarise; the most is {MaxColumns}.");
        if (request is { Sort: null, Descending: true })
            throw new InputException("Descending needs a column to sort by.");
        _sortKey = request.Sort is null ? -1 : _keys.FindIndex(key => IsNamed(key.Axis, request.Sort));
        _sortColumn = request.Sort is null || _sortKey >= 0
            ? null
            : study.Columns.Find(request.Sort, "to sort by, other than those grouped by", column => column.IsNumeric);
        var deviations = _asked.Where(column => study.Status.Replicates == 1 || study.Layout.HasFrames || IsNumber(column))
            .Select(study.Columns.DeviationOf);
        _columns = [.. _asked.Append(_sortColumn).Concat(deviations).OfType<ResultColumn>().Distinct().Take(MaxColumns + 1)];
        _filters = new Filters(study, request.Where);
    }

    public async Task<Aggregation> ReadAsync(CancellationToken cancellation)
    {
        List<StatusRow> parts;
        try
        {
            parts = await _study.Connection.Statement(BuildSql(), _filters.Values).RowsAsync(ReadStatusRow, cancellation);
        }
        catch (PostgresException fault) when (fault.SqlState == PostgresErrorCodes.NumericValueOutOfRange)
        {
            throw new InputException("The variance of a column overflows. Choose other columns, or filter the rows.");
        }

        var places = _asked.ConvertAll(column => (
            Own: _columns.IndexOf(column), Sd: _study.Columns.DeviationOf(column) is { } sd ? _columns.IndexOf(sd) : -1, IsNumber(column)));
        var rows = Sorted(parts.GroupBy(part => part.Group)).Select(group => Combine([.. group], places)).ToList();
        return new Aggregation(_study.Status.Name, [.. _keys.Select(key => key.Axis)], [.. _asked.Select(column => column.Name)], rows)
        {
            TotalRows = parts.Count == 0 ? 0 : parts[0].Groups,
            Quantities = [.. _asked.Select(column => column.Quantity ?? new Quantity(column.Name, column.Name))],
            OverFrames = _study.Layout.HasFrames,
        };
    }

    /// <summary>The half-width of a 95% interval, in standard errors.</summary>
    internal static double StudentQuantile(long freedom) => StudentT.InvCDF(0, 1, freedom, 0.975);

    private bool IsNumber(ResultColumn column) => _study.Layout.Numbers.Contains(column.Quantity?.Probe);

    private static bool IsNamed(StudyAxis axis, string name) =>
        ResultColumns.Matches(axis.Name, name) || ResultColumns.Matches(axis.Key, name);

    /// <summary>Groups with no value come last either way, and equal ones keep their order.</summary>
    private IEnumerable<IGrouping<int, StatusRow>> Sorted(IEnumerable<IGrouping<int, StatusRow>> groups)
    {
        if (_request.Sort is null)
            return groups;

        var column = _sortColumn is null ? -1 : _columns.IndexOf(_sortColumn);
        (double? Number, string? Label) ValueOf(IGrouping<int, StatusRow> group) => column < 0
            ? (group.First().Key[_sortKey]?.Number, group.First().Key[_sortKey]?.Label)
            : (group.FirstOrDefault(part => part.Statistics is not null)?.Statistics?[column].Mean, null);

        var known = groups.Select(group => (Group: group, Value: ValueOf(group))).OrderBy(entry => entry.Value == (null, null));
        return (_request.Descending ? known.ThenByDescending(entry => entry.Value) : known.ThenBy(entry => entry.Value))
            .Select(entry => entry.Group).Skip(_request.Offset).Take(_request.Limit ?? int.MaxValue);
    }

    private GroupKey FindKey(string name)
    {
        var swept = _study.Status.Axes.FirstOrDefault(axis => axis.Name == name)
            ?? _study.Status.Axes.FirstOrDefault(axis => IsNamed(axis, name));
        if (swept is not null)
            return GroupKey.Of(swept);

        var names = string.Join(", ", _study.Status.Axes.Select(axis => axis.Name));
        var purpose = names.Length == 0 ? "to group by" : $"to group by (the study varies {names})";
        var column = _study.Columns.Find(name, purpose, known => known.Key is not null || known.Name == "scenario");
        return new GroupKey(
            new StudyAxis(column.Name, column.Key ?? column.Name, column.IsNumeric),
            $"{column.Sql}::text",
            column.IsNumeric ? $"{column.Sql}::float8" : "NULL::float8");
    }

    // Grouping by status, and keeping only the statistics of the solved, is cheaper than a FILTER on every aggregate.
    private string BuildSql()
    {
        var summaries = new Summaries(_study, _columns, _filters);
        var keys = _keys.Select((_, i) => $", grp.label{i}, grp.number{i}");
        var statistics = _columns.Select(column =>
            $", {summaries.Statistics(column)}, "
            + (column.Level == ColumnLevel.Probe ? $"min({column.Sql}), max({column.Sql})" : "NULL::float8, NULL::float8"));
        var page = _request.Sort is null ? $"OFFSET {_request.Offset} LIMIT {_request.Limit ?? int.MaxValue}" : "";
        return $"""
            SELECT grp.first, grp.groups, part.status, part.stored, part.warnings {string.Concat(keys)}, part.*
            FROM ({GroupsSql()} {page}) grp
            LEFT JOIN LATERAL (
                SELECT stored.status, {summaries.Stored} AS stored, {summaries.Warnings} AS warnings {string.Concat(statistics)}
                FROM {StudySnapshot.Members} {summaries.Join}
                WHERE member.study_id = {_study.Id} AND member.position = ANY (grp.positions)
                GROUP BY stored.status) part ON true
            """;
    }

    private string GroupsSql()
    {
        var keys = string.Concat(_keys.Select((key, i) => $", {key.Label} AS label{i}, {key.Number} AS number{i}"));
        var from = $"FROM {StudySnapshot.Members} WHERE {_filters.OnScenarios} AND {(_request.OnlyMatching ? _filters.HasMatch : "true")}";
        if (_request.By is null)
        {
            return $"""
                SELECT member.position AS first, ARRAY[member.position] AS positions, (SELECT count(*) {from})::integer AS groups {keys}
                {from} ORDER BY member.position
                """;
        }

        // The first key varies slowest, and each key's values come in the order in which the study file has them.
        string Leading(int count) => string.Join(", ", _keys.Take(count).SelectMany(key => new[] { key.Label, key.Number }));
        var order = Enumerable.Range(1, Math.Max(0, _keys.Count - 1))
            .Select(count => $"min(min(member.position)) OVER (PARTITION BY {Leading(count)}), ");
        var grouping = _keys.Count == 0 ? "()" : Leading(_keys.Count);
        return $"""
            SELECT min(member.position) AS first, array_agg(member.position) AS positions, (count(*) OVER ())::integer AS groups {keys}
            {from} GROUP BY {grouping} HAVING count(*) > 0 ORDER BY {string.Concat(order)} min(member.position)
            """;
    }

    private StatusRow ReadStatusRow(NpgsqlDataReader row)
    {
        var key = ScenarioReader.ReadCoordinates(row, KeysStart, _keys.Count);
        for (var i = 0; i < key.Length; i++)
        {
            // Only an axis has labels of the user's. Another setting would be spelt with all its 16 digits.
            if (key[i] is { Number: { } number } && !double.IsInteger(number) && !_study.Status.Axes.Contains(_keys[i].Axis))
                key[i] = new AxisValue(number.ToString("g6", CultureInfo.InvariantCulture), number);
        }

        var status = row.TextOrNull(2);
        var first = row.FieldCount - (StatisticWidth * _columns.Count);
        var statistics = status == SolveStatus.Solved.ToName()
            ? _columns.Select((_, i) => ReadStatistic(row, first + (StatisticWidth * i))).ToArray()
            : null;
        var (stored, warnings) = (row.NumberOrNull<long>(3) ?? 0, row.NumberOrNull<long>(4) ?? 0);
        return new StatusRow(row.GetInt32(0), row.GetInt32(1), key, status, stored, warnings, statistics);
    }

    private Statistic ReadStatistic(NpgsqlDataReader row, int first)
    {
        var (count, mean, deviation) = (row.GetInt64(first), row.NumberOrNull<double>(first + 1), row.NumberOrNull<double>(first + 2));

        // Equal values, such as a fixed ε, leave a deviation that is only the rounding of their running sum.
        if (deviation < Math.Abs(mean ?? 0) * count * Rounding)
            deviation = 0;

        // Frames are not draws of one quantity, so their spread gives no interval for a mean.
        var halfWidth = deviation is null || _study.Layout.HasFrames ? null : Quantile(count - 1) * deviation / Math.Sqrt(count);
        return new Statistic(count, mean, deviation, mean - halfWidth, mean + halfWidth)
        {
            Least = row.NumberOrNull<double>(first + 3),
            Greatest = row.NumberOrNull<double>(first + 4),
        };
    }

    private double Quantile(long freedom) =>
        _quantiles.TryGetValue(freedom, out var known) ? known : _quantiles[freedom] = StudentQuantile(freedom);

    private static AggregationRow Combine(StatusRow[] parts, List<(int Own, int Sd, bool IsNumber)> places)
    {
        var solved = parts.FirstOrDefault(part => part.Statistics is not null)?.Statistics;
        var counts = StudyRow.StatusNames.Join(parts, name => name, part => part.Status, (name, part) => (name, part.Count)).ToDictionary();
        var statistics = places.ConvertAll(place => solved is null ? new Statistic(0, null, null, null, null)
            : place.Sd < 0 ? solved[place.Own]
            : solved[place.Own] with
            {
                Band = 2 * solved[place.Sd].Mean,
                IsUntold = place.IsNumber && solved[place.Sd].Count < solved[place.Own].Count,
            });
        return new AggregationRow(parts[0].Key, counts, statistics)
        {
            Warnings = parts.Sum(part => part.Warnings),
            Position = parts[0].Group,
        };
    }

    /// <summary>The realisations of one group that have one status; the status is null if the group has none at all.</summary>
    private sealed record StatusRow(
        int Group, int Groups, AxisValue?[] Key, string? Status, long Count, long Warnings, Statistic[]? Statistics);

    /// <summary>Something to group by, with the SQL of its label and of its number.</summary>
    private sealed record GroupKey(StudyAxis Axis, string Label, string Number)
    {
        public static GroupKey Of(StudyAxis axis) => new(axis, ResultColumns.LabelSql(axis), ResultColumns.NumberSql(axis));
    }
}
