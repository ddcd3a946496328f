using System.Globalization;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Catalog;

/// <summary>A stored realisation, to compare with what this program computes for it.</summary>
/// <param name="row">The values of <see cref="Columns"/>.</param>
public sealed class StoredResult(IReadOnlyList<object?> row)
{
    public const string RunAgain = "Run its study file again with `morozov run`, which solves it anew and keeps the stored results.";

    // Two ways of solving one problem agree ten times better than this.
    private const double Tolerance = 1e-4, EpsilonTolerance = 1e-3;

    // An error or an integral may be 0 but for rounding. Below this share of the data's norm, it is taken to be.
    private const double Negligible = 1e-7;

    /// <summary>These depend on the way of solving, or are only estimated.</summary>
    private static readonly string[] Incidental = ["iterations", "duality_gap", "discrepancy_floor", "perp_norm", "constraint_norm"];

    private static readonly (Quantity Quantity, Quantities.Reader Read)[] Compared =
        [.. Quantities.Stored.Where(stored => !Incidental.Contains(stored.Quantity.Name))];

    public static IReadOnlyList<string> Columns { get; } = ["status", .. Compared.Select(compared => compared.Quantity.Name)];

    /// <summary>The values of its probes, end to end and all of one length; empty to leave them out of the comparison.</summary>
    public double[] Probes { get; init; } = [];

    /// <summary>The first difference, as in "epsilon is 0.2, and 0.1 is stored"; null if there is none.</summary>
    public string? DifferenceFrom(in Outcome outcome)
    {
        if (outcome.Status.ToName() != (string?)row[0])
            return $"the status is {outcome.Status.ToName()}, and {row[0]} is stored";
        foreach (var (index, (quantity, read)) in Compared.Index())
        {
            if (read(outcome) is not { } now || row[index + 1] is not double stored)
                continue;
            var size = Math.Max(Math.Abs(now), Math.Abs(stored));
            var unit = quantity.Name.EndsWith("_rel", StringComparison.Ordinal) ? 1 : outcome.DataNorm ?? 0;
            var allowed = quantity.Name switch
            {
                "epsilon" or "morozov_epsilon" => EpsilonTolerance * size,
                "log_evidence" => Tolerance * Math.Max(1, size),
                _ => (Tolerance * size) + (Negligible * unit),
            };
            if (Math.Abs(now - stored) > allowed)
                return Describe(quantity.Name, now, stored);
        }

        return null;
    }

    /// <summary>The same for a block of one realisation, with its probes.</summary>
    public string? DifferenceFrom(RealisationBlock block) => DifferenceFrom(block.Outcomes[0]) ?? block.Probes
        .Select((probe, index) => DifferenceFrom(probe, index * block.Levels)).FirstOrDefault(difference => difference is not null);

    private static string Describe(string name, double now, double stored) =>
        string.Create(CultureInfo.InvariantCulture, $"{name} is {now:G6}, and {stored:G6} is stored");

    private string? DifferenceFrom(ProbeValues probe, int start)
    {
        // A series may cross 0, and a probe may be 0 by symmetry, far within its own deviation.
        var size = probe.Values.Concat(probe.Deviations).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return probe.Values.Zip(Probes.Skip(start))
            .Where(pair => Math.Abs(pair.First - pair.Second) > Tolerance * size)
            .Select(pair => Describe($"the probe {probe.Name}", pair.First, pair.Second))
            .FirstOrDefault();
    }
}
