using Morozov.Numerics.Noise;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Paper;

/// <summary>A printed value beside ours under both noise scales.</summary>
internal sealed record Comparison(PrintedValue Printed, Statistic WholeDomain, Statistic Observed)
{
    /// <summary>The relative difference beyond which the report marks a value. It is a convention, not a test of significance.</summary>
    public const double Marked = 0.1;

    /// <summary>A constraint norm below this is zero but for rounding, and has no ratio to a printed one.</summary>
    private const double Rounding = 1e-10;

    public static readonly NoiseScale[] Scales = [NoiseScale.WholeDomain, NoiseScale.Observed];

    public bool IsNorm => Printed.Column.Name == "constraint_norm";

    public string Place => $"Fig. {Printed.Figure} ({Printed.Case})";

    public Statistic Under(NoiseScale scale) => scale == NoiseScale.WholeDomain ? WholeDomain : Observed;

    public double Mean(NoiseScale scale) =>
        Under(scale).Mean ?? throw new InvalidOperationException($"No realisation was solved for {Place}.");

    /// <summary>Our mean less the printed value, as a share of the printed value.</summary>
    public double Difference(NoiseScale scale) => (Mean(scale) / Printed.Value) - 1;

    public bool IsZero(NoiseScale scale) => IsNorm && Mean(scale) < Rounding;

    public bool Differs(NoiseScale scale) => !IsZero(scale) && Math.Abs(Difference(scale)) > Marked;

    /// <summary>Whether one of our draws could well have given the printed value.</summary>
    public bool IsWithinSpread(NoiseScale scale) => Math.Abs(Mean(scale) - Printed.Value) <= 2 * Under(scale).StandardDeviation;

    /// <summary>A signed percentage: "+25%" or "−0.4%".</summary>
    public static string Percent(double share) =>
        $"{(share < 0 ? '−' : '+')}{NumberText.Fixed(100 * Math.Abs(share), Math.Abs(share) < 0.0995 ? 1 : 0)}%";
}
