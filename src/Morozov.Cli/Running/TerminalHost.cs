using System.Diagnostics;
using Morozov.Cli.Frame;
using Morozov.Numerics.Hosting;

namespace Morozov.Cli.Running;

/// <summary>Hosts what a command computes without a silo: lends it every processor, and shows a long solve's stage.</summary>
internal sealed class TerminalHost : ISolveHost
{
    private const double Redraw = 0.2;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private double _next = 1;

    public bool TryLend(Action work) => SolveHost.AllProcessors.TryLend(work);

    public void Report(string stage, double? share)
    {
        if (!StatusLine.IsAvailable)
            return;
        lock (_gate)
        {
            var seconds = _clock.Elapsed.TotalSeconds;
            if (seconds < _next)
                return;
            _next = seconds + Redraw;
            StatusLine.Draw(StatusText.Stage(stage, share, seconds));
        }
    }
}
