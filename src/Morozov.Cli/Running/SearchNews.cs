using System.Diagnostics;
using Morozov.Cli.Frame;
using Morozov.Reports.Searches;
using Morozov.Studies.Catalog;

namespace Morozov.Cli.Running;

/// <summary>Tells of a running search's best scenario, whenever it has a new one.</summary>
internal sealed class SearchNews(IStudyCatalog catalog)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, (int Scenarios, long LookedAt, string? Best)> _seen = [];

    public async Task TellAsync(StudyStatus study, CancellationToken cancellation)
    {
        // A batch has been judged when the next one appears.
        var seen = _seen.GetValueOrDefault(study.Name);
        if (study is not { Goal.Search: not null, IsActive: true } || study.Scenarios == seen.Scenarios
            || (seen.Best is not null && Stopwatch.GetElapsedTime(seen.LookedAt) < Interval))
            return;
        var best = SearchText.BestSoFar(await catalog.GetSearchAsync(study.Name, cancellation));
        _seen[study.Name] = (study.Scenarios, Stopwatch.GetTimestamp(), best);
        if (best is not null && best != seen.Best)
            CommandContext.Say($"{study.Name}: {best}");
    }
}
