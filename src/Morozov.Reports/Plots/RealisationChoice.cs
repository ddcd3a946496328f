using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>Names one realisation of a study. With nothing set, it is the first that was solved.</summary>
public sealed record RealisationChoice
{
    private const int FramesInMessage = 8;

    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>A scenario's id, or a unique prefix of it.</summary>
    public string? Scenario { get; init; }

    public int? Replicate { get; init; }

    /// <summary>The label of a frame of the data file, in place of <see cref="Replicate"/>.</summary>
    public string? Frame { get; init; }

    internal bool NamesReplicate => Replicate is not null || Frame is not null;

    /// <summary>The replicate that is named, within a scenario; 0 if none is.</summary>
    public async Task<int> ReplicateAsync(IStudyCatalog catalog, StudyStatus study, CancellationToken cancellation)
    {
        if (Replicate is not null && Frame is not null)
            throw new InputException("Choose either a replicate or a frame, not both.");
        if (Replicate < 0 || Replicate >= study.Replicates)
            throw new InputException($"There is no replicate {Replicate}: this study's run from 0 to {study.Replicates - 1}.");
        if (Frame is null)
            return Replicate ?? 0;

        string[] scope = Scenario is null ? [.. Where] : [$"scenario={Scenario}"];
        if (await ReadAsync(catalog, study, "replicate", [.. scope, FrameFilter], 1, cancellation) is [long replicate])
            return (int)replicate;
        var frames = await ReadAsync(catalog, study, "frame", ["frame!=null"], Math.Min(FramesInMessage, study.Replicates), cancellation);
        throw new InputException(frames.Count == 0
            ? "This study has stored no frames. Choose a replicate by its number."
            : $"No stored result has the frame '{Frame}'. The frames begin: {string.Join(", ", frames)}.");
    }

    /// <summary>What follows the study in the name of a file of one realisation.</summary>
    public async Task<string> FileSuffixAsync(IStudyCatalog catalog, string name, string kind, CancellationToken cancellation) =>
        (await ResolveAsync(catalog, name, _ => { }, cancellation)).FileSuffix(kind);

    /// <summary>Filters for all the realisations that the choice leaves open.</summary>
    internal async Task<string[]> FiltersAsync(IStudyCatalog catalog, StudyStatus study, CancellationToken cancellation)
    {
        var scenarios = await MatchAsync(catalog, study.Name, cancellation);
        string[] scope = Scenario is null ? [.. Where] : [$"scenario={scenarios[0].Id}"];
        var replicate = await ReplicateAsync(catalog, study, cancellation);
        return Frame is not null ? [.. scope, FrameFilter] : Replicate is not null ? [.. scope, $"replicate={replicate}"] : scope;
    }

    /// <summary>Of several scenarios that meet the filters, takes the first that was solved, and says so.</summary>
    internal async Task<ChosenRealisation> ResolveAsync(
        IStudyCatalog catalog, string name, Action<string> notify, CancellationToken cancellation)
    {
        var study = await catalog.GetAsync(name, cancellation);
        var matches = await MatchAsync(catalog, name, cancellation);
        var replicate = await ReplicateAsync(catalog, study, cancellation);
        var entry = matches[0];
        if (matches.Count > 1)
        {
            string[] solved = [.. Where, Frame is null ? $"replicate={replicate}" : FrameFilter, "status=solved"];
            if (await ReadAsync(catalog, study, "scenario", solved, 1, cancellation) is [string id])
                entry = (await catalog.ListScenariosAsync(name, new ScenariosRequest { Where = [$"scenario={id}"] }, cancellation))[0];
            var place = Escape.Terminal(Places.Scenario(study.Axes, entry.Coordinates));
            notify($"Taking one of several scenarios ({place}). Choose another with --where.");

            // Scenarios with different data files may have the frame in different places.
            replicate = await (this with { Where = [], Scenario = entry.Id }).ReplicateAsync(catalog, study, cancellation);
        }

        var frames = await ReadAsync(catalog, study, "frame", [$"scenario={entry.Id}", $"replicate={replicate}"], 1, cancellation);
        return new ChosenRealisation(study, entry, replicate) { Frame = frames.FirstOrDefault() as string };
    }

    private string FrameFilter => $"frame='{Frame}'";

    private static async Task<List<object?>> ReadAsync(
        IStudyCatalog catalog, StudyStatus study, string column, string[] where, int limit, CancellationToken cancellation)
    {
        var request = new ResultsRequest { Where = where, Columns = [column], Limit = limit };
        await using var results = await catalog.ReadResultsAsync(study.Name, request, cancellation);
        return await results.Rows.Select(row => row[0]).ToListAsync(cancellation);
    }

    /// <summary>The first two scenarios that are meant.</summary>
    private async Task<IReadOnlyList<ScenarioEntry>> MatchAsync(IStudyCatalog catalog, string name, CancellationToken cancellation)
    {
        if (Scenario is not null && Where.Count > 0)
            throw new InputException("Choose the scenario with either --scenario or --where, not both.");
        if (Scenario is not null)
            return [(await catalog.GetScenarioAsync(name, Scenario, cancellation)).Entry];

        var matches = await catalog.ListScenariosAsync(name, new ScenariosRequest { Where = Where, Limit = 2 }, cancellation);
        return matches.Count > 0 ? matches : throw new InputException(
            $"No scenario meets {string.Join(" and ", Where)}. `morozov table {Escape.Shell(name)}` shows those that exist.");
    }
}

internal sealed record ChosenRealisation(StudyStatus Study, ScenarioEntry Scenario, int Replicate)
{
    private const int LongestInName = 40;

    public string? Frame { get; init; }

    public string[] Filters => [$"scenario={Scenario.Id}", $"replicate={Replicate}"];

    /// <summary>The study, and under it the scenario and the replicate, where it has more than one.</summary>
    public string[] Heading => HeadingWith(Places.Replicate(Study, Replicate, Frame));

    /// <summary>For a figure of all the scenario's replicates.</summary>
    public string[] ScenarioHeading => HeadingWith("");

    /// <summary>The kind, and then the scenario and the frame where the study has several: fit-scenario-2-frame-hot.</summary>
    /// <param name="isOne">False for a file of all the scenario's replicates.</param>
    public string FileSuffix(string kind, bool isOne = true)
    {
        string[] parts =
            [kind, Study.Scenarios > 1 ? $"scenario {Scenario.Position + 1}" : "", isOne ? Places.Replicate(Study, Replicate, Frame) : ""];
        return string.Join('-', parts.Where(part => part != "").Select(part => string.Concat(
            part.Take(LongestInName).Select(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' ? letter : '-'))));
    }

    public async Task<StoredRealisation> LoadAsync(IStudyCatalog catalog, Action<string> warn, CancellationToken cancellation) =>
        await StoredRealisation.LoadAsync(
            catalog, Study.Name, await catalog.GetScenarioAsync(Study.Name, Scenario.Id, cancellation), Replicate, warn, cancellation);

    private string[] HeadingWith(string replicate)
    {
        string[] parts = [Places.Scenario(Study.Axes, Scenario.Coordinates), replicate];
        return [RichText.Plain(Study.Name, 60), RichText.Plain(string.Join(", ", parts.Where(part => part != "")), 120)];
    }
}
