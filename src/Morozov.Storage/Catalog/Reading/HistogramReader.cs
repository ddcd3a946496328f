using Morozov.Numerics;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

internal static class HistogramReader
{
    private const int MaxBins = 1000;

    public static async Task<Histogram> ReadAsync(
        StudySnapshot study, int position, HistogramRequest request, CancellationToken cancellation)
    {
        if (request.Bins is < 1 or > MaxBins)
            throw new InputException($"A histogram has from 1 to {MaxBins} bins, not {request.Bins}.");
        var column = study.Columns.FindNumber(request.Column);
        var value = $"{column.Sql}::float8";
        var source = $"""
            FROM {StudySnapshot.Members} {study.JoinRealisations([column], "stored.status = 'solved'")}
            WHERE member.study_id = {study.Id} AND member.position = {position} AND {value} {(request.Logarithmic ? "> 0" : "IS NOT NULL")}
            """;
        var extent = await study.Connection.Statement($"SELECT count(*), min({value}), max({value}) {source} HAVING count(*) > 0")
            .RowsAsync(row => (row.GetInt64(0), row.GetDouble(1), row.GetDouble(2)), cancellation);
        if (extent is not [var (count, least, greatest)])
            return new Histogram(column.Name, 0, []);

        // Rice's rule, by default. Counting against the very edges that are returned keeps a value on an edge in its stated bin.
        var bins = request.Bins ?? Math.Min(60, (int)Math.Ceiling(2 * Math.Cbrt(count)));
        var lows = LowerEdges(least, greatest, bins, request.Logarithmic);
        var filled = await study.Connection.Statement($"SELECT width_bucket({value}, $1) - 1, count(*) {source} GROUP BY 1", [lows])
            .RowsAsync(row => (row.GetInt32(0), row.GetInt64(1)), cancellation);
        var counts = filled.ToDictionary();
        return new Histogram(
            column.Name,
            count,
            [.. lows.Select((low, i) => new HistogramBin(low, i + 1 < lows.Length ? lows[i + 1] : greatest, counts.GetValueOrDefault(i)))]);
    }

    /// <summary>Fewer than asked for if the values differ too little to be told apart.</summary>
    private static double[] LowerEdges(double least, double greatest, int bins, bool logarithmic)
    {
        double At(double share) => logarithmic
            ? Math.Exp(double.Lerp(Math.Log(least), Math.Log(greatest), share))
            : double.Lerp(least, greatest, share);

        var inner = Enumerable.Range(1, bins - 1).Select(i => At((double)i / bins)).Where(edge => edge > least && edge < greatest);
        return [least, .. inner.Distinct().Order()];
    }
}
