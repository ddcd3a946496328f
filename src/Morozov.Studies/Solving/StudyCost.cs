using System.Runtime.InteropServices;
using Morozov.Numerics;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

/// <summary>About what a study takes if none of its results is stored yet.</summary>
/// <param name="Operators">Those to factorise.</param>
/// <param name="Nodes">Of the largest mesh.</param>
/// <param name="MemoryBytes">What the largest operator needs at its peak.</param>
/// <param name="WithEndingCurve">The time with curve.from: auto; null unless that would save much.</param>
public sealed record StudyCost(int Operators, int Nodes, long MemoryBytes, StudyTime Time, StudyTime? WithEndingCurve)
{
    /// <summary>Seconds to schedule and store a scenario.</summary>
    private const double Scheduling = 1e-3;

    /// <summary>Another curve is worth a mention if it divides the time by so much, and saves so many seconds.</summary>
    private const double LeastRatio = 1.5, LeastSaving = 5;

    public static StudyCost Of(Study study, CancellationToken cancellation = default)
    {
        var shared = new Dictionary<ulong, (float Stated, float Ending)>();
        var (stated, ending, nodes, bytes) = (new Sum(study.Replicates), new Sum(study.Replicates), 0, 0L);
        foreach (var point in study.Points)
        {
            cancellation.ThrowIfCancellationRequested();
            var (scenario, time) = (point.Scenario, ScenarioCost.EstimateTime(point.Scenario, point.Size));
            var mayEnd = scenario is { Formulation: FormulationKind.Mixed, Time: not null };
            ref var paid = ref CollectionsMarshal.GetValueRefOrAddDefault(shared, (ulong)scenario.OperatorSettings().Digest(), out _);
            stated.Add(time, ref paid.Stated);
            ending.Add(mayEnd ? ScenarioCost.EstimateTime(scenario.WithEndingCurve(), point.Size) : time, ref paid.Ending);
            (nodes, bytes) = (Math.Max(nodes, point.Nodes), Math.Max(bytes, point.MemoryBytes));
        }

        // The scenarios that a search is yet to propose are taken to cost what its first ones do.
        var all = (double)study.Scenarios / study.Points.Count;
        var (whole, shorter) = (stated.Times(all), ending.Times(all));
        var pays = whole.ProcessorSeconds > Math.Max(LeastRatio * shorter.ProcessorSeconds, shorter.ProcessorSeconds + LeastSaving);
        return new StudyCost(shared.Count, nodes, bytes, whole, pays ? shorter : null);
    }

    private sealed class Sum(int replicates)
    {
        private double _seconds, _serial;

        public StudyTime Times(double factor) => new(factor * _seconds, _serial);

        /// <param name="paid">What its operator has cost so far. That is paid once, at the most that any of its scenarios asks.</param>
        public void Add(SolverTime time, ref float paid)
        {
            var more = Math.Max(0, time.Shared(replicates) - paid);
            paid += (float)more;
            _seconds += Scheduling + time.Of(replicates) + more;
            _serial = Math.Max(_serial, time.Shared(1) + time.Of(1));
        }
    }
}
