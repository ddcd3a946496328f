using System.Diagnostics.Metrics;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics.Hosting;
using Morozov.Studies;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Cluster.Compute;

/// <summary>A scenario with what it takes to get its operator.</summary>
internal sealed record SolverInput(
    Scenario Scenario, IReadOnlyList<InputFile> Files, string OperatorKey, long MemoryBytes, string? TraceParent);

/// <summary>Runs the numerics on a cached operator, timed and traced. Blocks, so it is for solver threads.</summary>
internal sealed class ScenarioSolver(OperatorCache cache, SiloMetrics metrics, TimeProvider time)
{
    /// <summary>Operators up to this size build in about a second.</summary>
    public const long SmallOperatorBytes = 256L << 20;

    /// <summary>The block, and what it took: in all, and once the operator was there.</summary>
    public (RealisationBlock Block, Ending Ending) Solve(SolverInput input, int first, int count, CancellationToken cancellation)
    {
        var start = time.GetTimestamp();
        var (block, seconds) = Use(
            input,
            op => Measure("solve", metrics.SolveTime, input, () => op.Solve(input.Scenario, input.Files, first, count, cancellation)),
            cancellation);
        return (block, new Ending(BlockEnd.Stored, count, seconds, time.GetElapsedTime(start).TotalSeconds));
    }

    public T Use<T>(SolverInput input, Func<ScenarioOperator, T> use, CancellationToken cancellation)
    {
        SolveHost.Report("waiting for its operator");
        return cache.Use(input.OperatorKey, input.MemoryBytes, Build, Solve, cancellation);

        ScenarioOperator Build()
        {
            SolveHost.Report("meshing and assembling");
            return Measure(
                "factorise", metrics.FactoriseTime, input, () => ScenarioOperator.Build(input.Scenario, input.Files, cancellation)).Result;
        }

        T Solve(ScenarioOperator built)
        {
            SolveHost.Report("solving");
            return use(built);
        }
    }

    private (T Result, double Seconds) Measure<T>(string span, Histogram<double> histogram, SolverInput input, Func<T> work)
    {
        using var activity = Tracing.Continue(span, input.TraceParent);
        var start = time.GetTimestamp();
        var result = work();
        var seconds = time.GetElapsedTime(start).TotalSeconds;
        histogram.Record(seconds);
        return (result, seconds);
    }
}
