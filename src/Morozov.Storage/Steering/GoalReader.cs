using Morozov.Numerics;
using Morozov.Storage.Catalog.Reading;
using Morozov.Studies;
using Morozov.Studies.Steering;

namespace Morozov.Storage.Steering;

/// <summary>Reads what a study's next step depends on.</summary>
internal sealed class GoalReader(StudySnapshot study, CancellationToken cancellation)
{
    private Goal Goal => study.Status.Goal!;

    /// <summary>What it takes to load the study again.</summary>
    public async Task<(string Source, List<InputFile> Files)> ReadSourceAsync() =>
    (
        (await study.SourceAsync(cancellation))!,
        await study.Connection.Statement(
            "SELECT name, content FROM morozov_data.study_files JOIN morozov_data.files USING (hash) WHERE study_id = $1", study.Id)
            .RowsAsync(row => new InputFile(row.GetString(0), row.GetFieldValue<byte[]>(1)), cancellation)
    );

    /// <summary>By the id of each scenario of a search.</summary>
    public async Task<Dictionary<string, Draws>> ReadDrawsAsync()
    {
        ResultColumn[] columns = [Find(Goal.Search!.Quantity), Find(Goal.Until?.Of ?? Goal.Search.Quantity)];
        var lists = columns.Select(column => $"array_agg(coalesce({column.Solved}, 'NaN') ORDER BY stored.replicate)");
        var draws = await study.Connection.Statement($"SELECT min(scenario.hash), {string.Join(", ", lists)} {ByScenario(columns)}")
            .RowsAsync(
                row => KeyValuePair.Create(row.GetString(0), new Draws(row.GetFieldValue<double[]>(1), row.GetFieldValue<double[]>(2))),
                cancellation);
        await RequireValueAsync(columns[0], draws.Exists(one => one.Value.Searched.Any(double.IsFinite)));
        await RequireValueAsync(columns[1], draws.Exists(one => one.Value.Watched.Any(double.IsFinite)));
        return draws.ToDictionary();
    }

    /// <summary>The next step of a study that has no search. Its values may be too many to fetch, so the database sums them.</summary>
    public async Task<NextStep> ReadPrecisionAsync()
    {
        var contents = await ContentsReader.ReadAsync(study, cancellation);
        var column = Find(Goal.Until!.Of ?? (contents.Verdict ?? contents.Quantities[0]).Name);
        var tallies = await study.Connection.Statement(
            $"""
            SELECT min(scenario.hash), count(*)::integer, count({column.Solved}), coalesce(avg({column.Solved}), 'NaN'),
                   coalesce(stddev_samp({column.Solved}), 'NaN')
            {ByScenario([column])}
            """).RowsAsync(
            row => (row.GetString(0), row.GetInt32(1), Tally: new Tally(row.GetInt64(2), row.GetDouble(3), row.GetDouble(4))),
            cancellation);
        await RequireValueAsync(column, tallies.Exists(one => one.Tally.Count > 0));
        return NextStep.Toward(Goal.Until, column.Name, study.Status.Replicates, tallies);
    }

    private bool HasSolutions => study.Status.Counts.ContainsKey("solved");

    /// <summary>A study's probes are known only from its solutions. With none, any column serves, since no replicate has a value.</summary>
    private ResultColumn Find(string name) => study.Columns.FindNumber(HasSolutions ? name : "epsilon");

    private string ByScenario(ResultColumn[] columns) => $"""
        FROM {StudySnapshot.Members} {study.JoinRealisations([.. columns, study.Columns.Find("status", "", _ => true)], "true")}
        WHERE member.study_id = {study.Id} GROUP BY member.position
        """;

    private async Task RequireValueAsync(ResultColumn column, bool hasValue)
    {
        if (hasValue || !HasSolutions)
            return;
        var known = (await ContentsReader.ReadAsync(study, cancellation)).Quantities.Select(quantity => quantity.Name);
        throw new InputException(
            $"The study steers by {column.Name}, but its solutions have none. "
            + $"Change the study file to name one of: {string.Join(", ", known)}.");
    }
}
