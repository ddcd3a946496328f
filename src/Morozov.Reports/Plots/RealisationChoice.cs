using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using Morozov.Storage.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>Names one realisation of a study. With nothing set, it is the first that was solved.</summary>
public sealed record RealisationChoice
{
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>A scenario's id, or a unique prefix of it.</summary>
    public string? Scenario { get; init; }

    public int? Replicate { get; init; }

    /// <summary>Of several scenarios that meet the filters, takes the first that was solved, and says so.</summary>
    internal async Task<ChosenRealisation> ResolveAsync(
        IStudyCatalog catalog, string name, Action<string> notify, CancellationToken cancellation)
    {
        var study = await catalog.GetAsync(name, cancellation);
        var replicate = Replicate ?? 0;
        if (replicate < 0 || replicate >= study.Replicates)
            throw new InputException($"There is no replicate {replicate}: this study's run from 0 to {study.Replicates - 1}.");
        if (Scenario is not null && Where.Count > 0)
            throw new InputException("Choose the scenario with either --scenario or --where, not both.");
        if (Scenario is not null)
            return new(study, (await catalog.GetScenarioAsync(name, Scenario, cancellation)).Entry, replicate);

        var matches = await catalog.ListScenariosAsync(name, new ScenariosRequest { Where = Where, Limit = 2 }, cancellation);
        if (matches.Count == 0)
            throw new InputException(
                $"No scenario meets {string.Join(" and ", Where)}. `morozov table {Escape.Shell(name)}` shows those that exist.");

        if (matches.Count == 1)
            return new(study, matches[0], replicate);

        var chosen = new ChosenRealisation(study, await FirstSolvedAsync(catalog, name, replicate, cancellation) ?? matches[0], replicate);
        notify($"Taking one of several scenarios ({Escape.Terminal(chosen.Coordinates)}). Choose another with --where.");
        return chosen;
    }

    private async Task<ScenarioEntry?> FirstSolvedAsync(IStudyCatalog catalog, string name, int replicate, CancellationToken cancellation)
    {
        string[] filters = [.. Where, $"replicate={replicate}", "status=solved"];
        var request = new ResultsRequest { Where = filters, Columns = ["scenario"], Limit = 1 };
        await using var results = await catalog.ReadResultsAsync(name, request, cancellation);
        return await results.Rows.ToListAsync(cancellation) is [[string id]]
            ? (await catalog.GetScenarioAsync(name, id, cancellation)).Entry
            : null;
    }
}

internal sealed record ChosenRealisation(StudyStatus Study, ScenarioEntry Scenario, int Replicate)
{
    public string Coordinates => string.Join(", ", Study.Axes.Zip(Scenario.Coordinates)
        .Where(pair => pair.Second is not null)
        .Select(pair => $"{pair.First.Name} = {pair.Second?.Label}"));

    /// <summary>The study, and under it the scenario and the replicate, where it has more than one.</summary>
    public string[] Heading
    {
        get
        {
            string[] parts = [Coordinates, Study.Replicates > 1 ? $"replicate {Replicate}" : ""];
            return [RichText.Plain(Study.Name, 60), RichText.Plain(string.Join(", ", parts.Where(part => part != "")), 120)];
        }
    }
}
