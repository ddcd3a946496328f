using Morozov.Cli.Frame;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Cli.Running;

/// <summary>Progress on standard error: one line redrawn on a terminal, and plain lines, ever further apart, in a pipe or a log.</summary>
/// <param name="isSteady">Whether the rate so far tells the time that is left.</param>
internal sealed class ProgressDisplay(string label, bool isSteady = true) : IDisposable
{
    private const int WidestBar = 30;
    private const int LongestLabel = 24;
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(10);

    private readonly LinkedList<(TimeSpan At, long Done)> _steps = [];
    private TimeSpan _nextLine = TimeSpan.FromSeconds(1);

    public void Show(long done, long total, IEnumerable<SolveProgress> solves, TimeSpan elapsed)
    {
        var figures = StatusText.Progress(done, total) + (isSteady ? Pace(done, total, elapsed) : "");
        if (solves.MaxBy(solve => solve.Seconds) is { } oldest)
            figures += $", {StatusText.Stage(oldest)}";
        if (StatusLine.IsAvailable)
        {
            StatusLine.Draw(WithBar(done, total, Escape.Terminal(figures)));
        }
        else if (elapsed >= _nextLine)
        {
            CommandContext.Say($"{label}: {figures}");
            _nextLine = elapsed + TimeSpan.FromSeconds(Math.Clamp(elapsed.TotalSeconds / 5, 1, 60));
        }
    }

    public void Dispose() => StatusLine.Clear();

    /// <summary>The rate over the last seconds, or over the last few steps where those are slower.</summary>
    private string Pace(long done, long total, TimeSpan elapsed)
    {
        if (_steps.Last?.Value.Done != done)
            _steps.AddLast((elapsed, done));
        while (_steps.Count > 5 && elapsed - _steps.First!.Value.At > RateWindow)
            _steps.RemoveFirst();
        var (since, doneThen) = _steps.First!.Value;
        var rate = (done - doneThen) / (elapsed - since).TotalSeconds;
        return rate > 0 ? $", {StatusText.Rate(rate)}, {StatusText.Duration((total - done) / rate)} left" : "";
    }

    private string WithBar(long done, long total, string figures)
    {
        var name = Escape.Terminal(label.Length > LongestLabel ? label[..LongestLabel] + "…" : label);
        var width = Math.Clamp(StatusLine.Columns - name.Length - figures.Length - 2, 0, WidestBar);
        var filled = (int)(width * done / Math.Max(1, total));
        return $"{name} {new string('█', filled)}{new string('░', width - filled)} {figures}";
    }
}
