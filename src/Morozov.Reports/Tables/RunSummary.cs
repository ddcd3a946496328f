using Morozov.Reports.Plots;
using Morozov.Reports.Searches;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>What a run prints at its end: the table, probes, notices and warnings, each cut to what a screen can hold.</summary>
public static class RunSummary
{
    private const int ProbeRows = 24;

    /// <param name="tell">Hears each group of notices and of warnings.</param>
    public static async Task WriteAsync(
        IStudyCatalog catalog, string name, TextWriter output, Action<string> tell, CancellationToken cancellation)
    {
        var study = await catalog.GetAsync(name, cancellation);
        var history = study.Goal?.Search is null ? null : await catalog.GetSearchAsync(name, cancellation);
        var ranking = history is null ? null : await catalog.RankAsync(name, new RankingRequest(), cancellation);
        var contents = await catalog.GetContentsAsync(name, cancellation);
        var request = new TableRequest { FollowsProbes = history is null && contents is { LeadsWithAnswer: true, Probes.Count: > 0 } };
        Task WriteTableAsync() => StudyTable.WriteAsync(catalog, name, request, TableFormat.Text, output, cancellation);
        await (history is not null ? output.WriteLinesAsync(SearchSummary.Table(study, history, ranking!), cancellation)
            : request.FollowsProbes ? output.WriteLinesAsync([StudyTable.Title(study, contents.HasFrames)], cancellation)
            : WriteTableAsync());
        var best = history is null ? null : SearchText.Leading(history, history.Searches).Best;
        if (contents.Probes.Count > 0 && (history is null || best is not null))
        {
            string[] where = best is null ? [] : [$"scenario={best.Scenario.Id}"];
            var probes = await ProbeTable.ReadAsync(catalog, name, contents, where, ProbeRows, cancellation);
            var command = $"morozov probes {Escape.Shell(name)}";
            List<string> lines = ["", probes.Caption, "", .. new TerminalLayout(probes.Grid).Lines()];
            if (probes.Hidden > 0)
                lines.AddRange(["", $"… and {NumberText.Count(probes.Hidden, "more row")}: `{command} --summary` prints all."]);
            if (contents.OfProbes().InTime || contents.HasFrames)
                lines.AddRange(["", $"`{command}` prints every value, and with `--out probes.svg` draws them."]);
            await output.WriteLinesAsync(request.FollowsProbes ? [.. lines, ""] : lines, cancellation);
        }

        if (request.FollowsProbes)
            await WriteTableAsync();
        foreach (var sentence in (await RemarkDigest.NoticesAsync(catalog, name, cancellation)).Sentences())
            tell($"notice: {Escape.Terminal(sentence)}");
        foreach (var sentence in (await RemarkDigest.WarningsAsync(catalog, name, cancellation)).Sentences())
            tell($"warning: {Escape.Terminal(sentence)}");
        if (study is { State: StudyState.Completed, Goal.Shortfall: { } shortfall })
            tell($"warning: {Escape.Terminal(shortfall)}");
        if (history is not null)
            await output.WriteLinesAsync(SearchSummary.Lines(history), cancellation);
    }
}
