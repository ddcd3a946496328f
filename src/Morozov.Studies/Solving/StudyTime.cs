using Morozov.Numerics;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

/// <summary>About how long a study takes if none of its results is stored yet.</summary>
/// <param name="ProcessorSeconds">Of all its work.</param>
/// <param name="SerialSeconds">Of the longest part that is one job: an operator, and its first solve.</param>
public sealed record StudyTime(double ProcessorSeconds, double SerialSeconds)
{
    /// <summary>To start a silo and a database; and to schedule and store a scenario.</summary>
    private const double Start = 2, Scheduling = 1e-3;

    /// <summary>The share of a worker that solves, and the gain of one job from two or more.</summary>
    private const double Efficiency = 0.85, LoneGain = 1.6;

    /// <summary>Another curve is worth a mention if it divides the time by so much, and saves so many seconds.</summary>
    private const double LeastRatio = 1.5, LeastSaving = 5;

    public static StudyTime Of(Study study) => Of(study, point => ScenarioCost.EstimateTime(point.Scenario, point.Size));

    /// <summary>The time with curve.from: auto; null unless that would save much of this one.</summary>
    public StudyTime? WithEndingCurve(Study study) =>
        study.Points.Any(point => point.Scenario.Time is not null)
        && Of(study, point => ScenarioCost.EstimateTime(point.Scenario.WithEndingCurve(), point.Size)) is var other
        && ProcessorSeconds > Math.Max(LeastRatio * other.ProcessorSeconds, other.ProcessorSeconds + LeastSaving) ? other : null;

    /// <summary>From the start of a command to its end.</summary>
    public double SecondsOn(int workers) =>
        Start + Math.Max(ProcessorSeconds / (Efficiency * workers), SerialSeconds / Math.Min(workers, LoneGain));

    private static StudyTime Of(Study study, Func<StudyPoint, SolverTime> estimate)
    {
        var (shared, own, serial) = (new Dictionary<Scenario, double>(), 0.0, 0.0);
        foreach (var point in study.Points)
        {
            var (time, key) = (estimate(point), point.Scenario.OperatorSettings());
            shared[key] = Math.Max(shared.GetValueOrDefault(key), time.Shared(study.Replicates));
            own += Scheduling + time.Of(study.Replicates);
            serial = Math.Max(serial, time.Shared(1) + time.Of(1));
        }

        // The scenarios that a search is yet to propose are taken to cost what its first ones do.
        return new StudyTime((own + shared.Values.Sum()) * study.Scenarios / study.Points.Count, serial);
    }
}
