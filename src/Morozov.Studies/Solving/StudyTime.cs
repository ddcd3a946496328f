namespace Morozov.Studies.Solving;

/// <summary>About how long a study takes if none of its results is stored yet.</summary>
/// <param name="ProcessorSeconds">Of all its work.</param>
/// <param name="SerialSeconds">Of the longest part that is one job: an operator, and its first solve.</param>
public sealed record StudyTime(double ProcessorSeconds, double SerialSeconds)
{
    /// <summary>To start a silo and a database.</summary>
    private const double Start = 2;

    /// <summary>The share of a worker that solves, and the gain of one job from two or more.</summary>
    private const double Efficiency = 0.85, LoneGain = 1.6;

    /// <summary>From the start of a command to its end.</summary>
    public double SecondsOn(int workers) =>
        Start + Math.Max(ProcessorSeconds / (Efficiency * workers), SerialSeconds / Math.Min(workers, LoneGain));
}
