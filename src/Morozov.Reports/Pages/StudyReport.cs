using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Exports;
using Morozov.Reports.Fields;
using Morozov.Reports.Plots;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Pages;

/// <summary>One HTML page on a study, which needs no other file and runs no script.</summary>
public sealed class StudyReport
{
    private const int MostRows = 200;
    private const int MostListed = 40;
    private const int MostBudgets = 12;
    private const int MostHeatMapScenarios = 2000;

    private readonly ReportPage _page = new();
    private readonly IStudyCatalog _catalog;
    private readonly StudyStatus _study;
    private readonly StudyContents _contents;
    private readonly Recomputation _solver;
    private readonly CancellationToken _cancellation;

    private StudyReport(
        IStudyCatalog catalog, StudyStatus study, StudyContents contents, Recomputation solver, CancellationToken cancellation) =>
        (_catalog, _study, _contents, _solver, _cancellation) = (catalog, study, contents, solver, cancellation);

    private string Name => _study.Name;

    public static async Task<byte[]> BuildAsync(IStudyCatalog catalog, string name, Recomputation solver, CancellationToken cancellation)
    {
        var study = await catalog.GetAsync(name, cancellation);
        if (study.Done == 0)
            throw new InputException($"The study '{name}' has stored nothing yet: see `morozov status {Escape.Shell(name)}`.");

        var report = new StudyReport(catalog, study, await catalog.GetContentsAsync(name, cancellation), solver, cancellation);
        var ranking = await catalog.RankAsync(name, new RankingRequest(), cancellation);
        var shown = await report.ChooseAsync(ranking);
        var leads = report._contents.LeadsWithAnswer;
        await report.AddFindingsAsync(ranking);
        if (!leads)
            await report.AddTableAsync();
        await report.AddProbesAsync(shown);
        await report.AddFieldAsync(shown);
        await report.AddBudgetAsync(shown);
        if (leads)
            await report.AddTableAsync();
        await report.AddPlotsAsync(shown);
        await report.AddSourceAsync(shown);
        return report._page.Finish("report.html", name, report.Lead()).Single().Content;
    }

    private string Lead()
    {
        var size = Places.Size(_study, _contents.HasFrames);
        var axes = _study.Axes.Count > 0 ? $", over {string.Join(", ", _study.Axes.Select(axis => Html.Code(axis.Name)))}" : "";
        return $"{size}{axes}. Submitted on {_study.SubmittedAt.UtcDateTime:yyyy-MM-dd}.";
    }

    /// <summary>The first solved realisation of the best scenario, or else of the study.</summary>
    private async Task<RealisationChoice> ChooseAsync(Ranking ranking)
    {
        string[] solved = ranking.Best is { } best ? ["status=solved", $"scenario={best.Scenario.Id}"] : ["status=solved"];
        var row = await FirstAsync(solved, "scenario", "replicate") ?? await FirstAsync([], "scenario", "replicate");
        return new RealisationChoice { Scenario = $"{row?[0]}", Replicate = (int?)(long?)row?[1] };
    }

    private async Task AddFindingsAsync(Ranking ranking)
    {
        var findings = BestScenario.Sentences(ranking, _contents.HasFrames).ConvertAll(sentence => Escape.Xml(sentence));
        if (_study.Done < _study.Total)
            findings.Insert(0, $"<mark>Unfinished</mark>: {NumberText.Whole(_study.Done)} of {NumberText.Whole(_study.Total)} are stored.");
        if (_study.Goal?.Shortfall is { } shortfall)
            findings.Add($"<mark>Warning</mark> {Escape.Xml(shortfall)}");
        foreach (var (status, count) in _study.Counts.Where(count => count.Key != SummaryGrid.Solved))
        {
            var reason = (await FirstAsync([$"status={status}"], "message"))?[0];
            findings.Add($"<mark>{NumberText.Whole(count)} {status}</mark>, left out of the statistics. {Escape.Xml($"{reason}")}");
        }

        var warnings = await RemarkDigest.WarningsAsync(_catalog, Name, _cancellation);
        findings.AddRange(warnings.Sentences().Select(sentence => $"<mark>Warning</mark> {Escape.Xml(sentence)}"));
        if (_study.Warnings == 0 && SummaryGrid.Unsolved(_study.Counts) == 0 && !_contents.LeadsWithAnswer)
            findings.Add("Every stored realisation is solved, and none has a warning.");
        var notices = await RemarkDigest.NoticesAsync(_catalog, Name, _cancellation);
        findings.AddRange(notices.Sentences().Select(sentence => $"Notice: {Escape.Xml(sentence)}"));
        if (findings.Count == 0)
            return;
        _page.Section("findings", "Findings");
        _page.List(findings);
    }

    private async Task AddFieldAsync(RealisationChoice shown)
    {
        StudyField? field = null;
        _page.Section("geometry", "Geometry and reconstruction");
        await DrawAsync("The part, what is observed of it, and the reconstruction.", isNeeded: true, async notify =>
            FieldFigure.Draw(field = await StudyField.ComputeAsync(
                _catalog, Name, shown, _solver, stored => stored.Scenario.HasUnknownInputs, notify, _cancellation)));

        // The picture of a user's own operator has its fit already.
        if (field is not { Values.Domain.IsIndexed: false })
            return;
        _page.Section("fit", "Fit");
        _page.Embed(FieldFigure.Draw(field, [FieldView.Fit]), "The differences should look like noise. A pattern means a wrong model.");
    }

    private async Task AddBudgetAsync(RealisationChoice shown)
    {
        var budgets = await _catalog.ReadBudgetAsync(Name, new() { Where = [$"scenario={shown.Scenario}"] }, _cancellation);
        if (budgets.Count == 0)
            return;
        var over = _study.Replicates > 1 ? $", as means over the {Places.Noun(_contents.HasFrames)}s" : "";
        _page.Section("budget", "Budget of the band");
        _page.Embed(
            BudgetFigure.Draw([.. budgets.Take(MostBudgets)]),
            $"What each band of the scenario above is owed to{over}. To narrow a band, mend its chief cause."
            + (budgets.Count > MostBudgets ? $" The first {MostBudgets} probes are drawn." : ""));
    }

    private async Task AddTableAsync()
    {
        var request = new TableRequest { Limit = MostRows, FollowsProbes = _contents.LeadsWithAnswer };
        var table = await StudyTable.ReadAsync(_catalog, Name, request, TableFormat.Markdown, _cancellation);
        var caption = _study.Replicates == 1 ? ""
            : _contents.HasFrames ? "Each mean and sd is over the solved frames: it shows how they differ, and not how uncertain one is."
            : "Over the solved replicates: the mean, the standard deviation, and the 95% interval of the mean.";
        _page.Section("table", request.FollowsProbes ? "The solve" : "Results");
        var grid = SummaryGrid.Build(table, SummaryGrid.DefaultColumns(table));
        _page.Embed(Html.Table(grid), caption + Cut(table.TotalRows - table.Rows.Count));
    }

    private async Task AddProbesAsync(RealisationChoice shown)
    {
        if (_contents.Probes.Count == 0)
            return;
        _page.Section("probes", "Probes");
        if (_contents is { LeadsWithAnswer: true, HasFrames: true, InTime: false }
            && _study.Replicates * _contents.Probes.Count <= MostListed)
        {
            await using var rows = await _catalog.ReadProbesAsync(Name, new(), _cancellation);
            var listing = await ProbeListing.OfAsync(rows, _study, _contents, against: null, _cancellation);
            _page.Embed(Html.Table(AlignedRows.GridOf(listing, await listing.Rows.ToListAsync(_cancellation))), "Probes in each frame.");
        }
        else
        {
            var table = await ProbeTable.ReadAsync(_catalog, Name, _contents, [], MostRows, _cancellation);
            _page.Embed(Html.Table(table.Grid), table.Caption + Cut(table.Hidden));
        }

        if (_contents.OfProbes().InTime || _contents.HasFrames)
        {
            var choice = new ProbeChoice(_contents.InTime ? shown : shown with { Replicate = null });
            await DrawAsync("", isNeeded: true, notify => SeriesPlot.ProbesAsync(_catalog, Name, choice, null, notify, _cancellation));
        }
    }

    private async Task AddPlotsAsync(RealisationChoice shown)
    {
        Task PlotAsync(string caption, PlotRequest request) =>
            DrawAsync(caption, isNeeded: false, notify => StudyPlot.DrawAsync(_catalog, Name, request, _solver, notify, _cancellation));

        _page.Section("plots", "Plots");
        var overall = new PlotRequest { Y = (_contents.Verdict ?? _contents.Quantities[0]).Name, Title = "" };
        if (_study.Goal?.Search is not null)
            await PlotAsync("The search.", new PlotRequest { Kind = PlotKind.History, Title = "" });
        else if (_study.Scenarios > 1 || (_contents.HasFrames && _contents.Verdict is not null))
            await PlotAsync("", overall with { Kind = PlotKind.Sweep });
        if (_study.Scenarios > 1 && (_study.Axes.Count > 1 || _study.Replicates > 1))
            await PlotAsync("What matters: each axis alone, the axes together, and the rest.", overall with { Kind = PlotKind.Importance });
        if (_study.Axes.Count == 2 && _study.Scenarios <= MostHeatMapScenarios)
            await PlotAsync("", overall with { Kind = PlotKind.HeatMap });
        if (_study.Axes.Count > 2)
            await PlotAsync("A line for each scenario.", overall with { Kind = PlotKind.Parallel });

        var rule = (await FirstAsync([$"scenario={shown.Scenario}"], "rule"))?[0];
        var kind = rule is "leave-one-out" ? PlotKind.Score : PlotKind.Discrepancy;
        await PlotAsync($"The choice of ε, by the rule {rule}.", new PlotRequest { Kind = kind, Choice = shown });
    }

    private async Task AddSourceAsync(RealisationChoice shown)
    {
        var version = (await FirstAsync([$"scenario={shown.Scenario}"], "version"))?[0];
        var (_, _, numerics, files) = await _catalog.GetScenarioAsync(Name, $"{shown.Scenario}", _cancellation);
        _page.Section("source", "Reproducing it");
        _page.Paragraph(
            $"Computed by Morozov {Escape.Xml($"{version}")}, with numerics version {numerics}. "
            + $"Save this file beside any that it names, and give it to {Html.Code("morozov run")}.");
        var hashes = files.Select(
            file => $"{Html.Code(file.Name)} ({NumberText.Count(file.Content.Length, "byte")}, hash {file.Hash[..12]})");
        var caption = files.Count > 0 ? $"The scenario that is drawn above reads {string.Join(", ", hashes)}." : "";
        _page.Embed(Html.Listing(await _catalog.GetSourceAsync(Name, _cancellation)), caption);
    }

    private static string Cut(long rows) => rows > 0 ? $" Left out: {NumberText.Count(rows, "more row")}." : "";

    /// <summary>What the figure has to tell goes into its caption.</summary>
    /// <param name="isNeeded">Whether to say why, if it cannot be drawn. Not every plot suits every study.</param>
    private async Task DrawAsync(string caption, bool isNeeded, Func<Action<string>, Task<Figure>> draw)
    {
        List<string> notes = [caption];
        try
        {
            var figure = await draw(notes.Add);
            _page.Embed(figure, Escape.Xml(string.Join(' ', notes).Trim()));
        }
        catch (InputException refusal)
        {
            if (isNeeded)
                _page.Paragraph($"This could not be drawn. {Escape.Xml(refusal.Message)}");
        }
    }

    private async Task<object?[]?> FirstAsync(string[] where, params string[] columns)
    {
        await using var rows = await _catalog.ReadResultsAsync(Name, new() { Where = where, Columns = columns, Limit = 1 }, _cancellation);
        return await rows.Rows.FirstOrDefaultAsync(_cancellation);
    }
}
