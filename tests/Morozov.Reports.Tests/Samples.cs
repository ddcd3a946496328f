using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tests;

/// <summary>Aggregations as the catalogue gives them.</summary>
internal static class Samples
{
    public static readonly string[] Columns = ["error_h1_rel", "error_obs_rel", "epsilon", "discrepancy", "solution_norm"];
    public static readonly Statistic Nothing = new(0, null, null, null, null);

    public static StudyAxis Axis(string name, bool isNumeric = true) => new(name, name, isNumeric);

    public static Statistic Spread(double mean) => new(100, mean, mean / 10, mean * 0.98, mean * 1.02);

    public static Statistic Single(double value) => new(1, value, null, null, null);

    public static AggregationRow Row(AxisValue?[] key, Statistic statistic, params (string Status, long Count)[] unsolved) => new(
        key,
        unsolved.Append((Status: "solved", statistic.Count)).Where(pair => pair.Count > 0).ToDictionary(),
        [.. Columns.Select(_ => statistic)]);

    public static Aggregation Of(StudyAxis[] axes, params AggregationRow[] rows) => new("study", axes, Columns, rows);
}
