namespace Morozov.Studies.Catalog;

/// <summary>Tells a difference between results from the rounding of two ways to one answer.</summary>
public static class Resolution
{
    /// <summary>The share of a value to which the iterative solvers agree with the direct ones.</summary>
    private const double Share = 1e-7;

    private const double RoundedZero = 1e-11;

    /// <summary>These are zero for an exact solution, so their size is no measure of their rounding.</summary>
    private static readonly string[] Residuals =
        ["error_h1_rel", "error_obs_rel", "error_target_rel", "error_truth_rel", "constraint_norm", "duality_gap"];

    /// <summary>The least difference that means something, between values of a column that have about this size.</summary>
    public static double Of(string column, double size) => Math.Max(Share * Math.Abs(size), Residuals.Contains(column) ? RoundedZero : 0);

    /// <summary>Whether there are several values, and they are all the same up to rounding.</summary>
    public static bool IsLevel(string column, IReadOnlyList<double> values) =>
        values.Count > 1 && values.Max() - values.Min() <= Of(column, values[0]);
}
