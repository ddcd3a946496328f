namespace Morozov.Numerics.Inputs;

/// <summary>An unknown is linear between the levels, so it cannot say on which side of one a jump lies. The band says that.</summary>
internal static class JumpTiming
{
    public const string Cause = "time steps";

    /// <summary>Those within a jump and at its ends.</summary>
    public static int[] Levels(Sizes sizes) =>
        [.. sizes.JumpRuns.SelectMany(run => Enumerable.Range(run.From, run.To - run.From + 1)).Distinct()];

    /// <summary>
    /// The square of what a series changes in half a step; or of half its largest second difference nearby, which is less where the
    /// levels follow the change.
    /// </summary>
    public static double Variance(Func<int, double> series, int level, int levels)
    {
        double At(int offset) => series(Math.Clamp(level + offset, 0, levels - 1));
        double Bend(int offset) => Math.Abs(At(offset - 1) - (2 * At(offset)) + At(offset + 1));
        return Math.Pow(Math.Min(Math.Abs(At(1) - At(-1)) / 2, Math.Max(Bend(0), Math.Max(Bend(-1), Bend(1)))) / 2, 2);
    }
}
