using Morozov.Numerics;
using Morozov.Reports.Tables;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <param name="Axes">One axis, or several that move together and so cannot be told apart.</param>
public sealed record AxisShare(IReadOnlyList<string> Axes, double Share);

/// <summary>
/// The variance of a quantity over a study's solved realisations, in shares that add up to 1. Every scenario weighs the same.
/// The means of the scenarios are fitted by a sum of one function of each axis, y ≈ c + Σ fᵢ(xᵢ); axis i explains Cov(fᵢ, y).
/// On a full grid that is the main effect of the analysis of variance, and on a sample it estimates Sobol's first-order index.
/// </summary>
/// <param name="Shares">The largest first.</param>
/// <param name="Interactions">What the scenarios' means vary by beyond that sum.</param>
/// <param name="Replicates">What the realisations vary by within their scenarios.</param>
/// <param name="OverFrames">Whether those are frames, and not draws of noise.</param>
public sealed record Importance(
    Quantity Quantity, IReadOnlyList<AxisShare> Shares, double Interactions, double Replicates, bool OverFrames,
    long Unsolved, long Warnings)
{
    private const int MostSweeps = 200;
    private const int HighestDegree = 10;

    /// <summary>With fewer scenarios for each coefficient, a fit would explain by chance much of what it should leave over.</summary>
    private const int ScenariosPerCoefficient = 8;

    /// <summary>Takes a vector to the nearest function of one axis that has mean 0, and is 0 where the axis has no effect.</summary>
    private delegate double[] Projection(double[] values);

    public static async Task<Importance> ReadAsync(
        IStudyCatalog catalog, string name, string? column, IReadOnlyList<string> where, CancellationToken cancellation)
    {
        column ??= (await catalog.GetContentsAsync(name, cancellation)).Quantities[0].Name;
        return Of(await catalog.AggregateAsync(name, new AggregationRequest { Columns = [column], Where = where }, cancellation));
    }

    internal static Importance Of(Aggregation table)
    {
        var rows = table.Rows.Where(row => row.Statistics[0].Count > 0).ToList();
        if (rows.Count < 2)
            throw new InputException(
                $"Importance needs at least two scenarios with a solved {table.Columns[0]}, and there are {rows.Count}.");

        var centre = rows.Average(row => row.Statistics[0].Mean ?? 0);
        double[] means = [.. rows.Select(row => (row.Statistics[0].Mean ?? 0) - centre)];
        var between = Dot(means, means) / rows.Count;
        var within = rows.Select(row => row.Statistics[0])
            .Average(statistic => Math.Pow(statistic.StandardDeviation ?? 0, 2) * (statistic.Count - 1) / statistic.Count);
        var total = between + within;
        if (Math.Sqrt(total) <= Resolution.Of(table.Columns[0], centre))
        {
            throw new InputException(
                $"{table.Columns[0]} is the same everywhere, up to rounding, so nothing matters to it. Choose another quantity.");
        }

        var factors = Factor.Of(table.By, rows);
        var isGrid = factors.Aggregate(1.0, (product, factor) => product * factor.Count) < 3.0 * rows.Count;
        var degree = Math.Clamp(rows.Count / (ScenariosPerCoefficient * Math.Max(1, factors.Count)), 1, HighestDegree);
        var effects = Backfit(means, factors.ConvertAll(factor =>
            isGrid || !factor.IsNumeric || factor.Count <= degree + 1 ? ByLevel(factor) : ByPolynomial(factor, degree)));

        // Where axes depend on each other, as after an exclusion, one may get a little below 0. The others then give that up.
        var explained = effects.ConvertAll(effect => Dot(effect, means) / rows.Count);
        var scale = explained.Sum() / Math.Max(explained.Sum(part => Math.Max(0, part)), double.Epsilon);
        var shares = factors.Zip(explained, (factor, part) => new AxisShare(factor.Names, scale * Math.Max(0, part) / total));
        return new Importance(
            table.Quantities[0], [.. shares.OrderByDescending(axis => axis.Share)], Math.Max(0, between - explained.Sum()) / total,
            within / total, table.OverFrames, SummaryGrid.Unsolved(table), table.Rows.Sum(row => row.Warnings));
    }

    /// <summary>Gauss-Seidel on the least-squares problem. A full grid needs one sweep.</summary>
    private static List<double[]> Backfit(double[] means, List<Projection> projections)
    {
        var residual = (double[])means.Clone();
        var effects = projections.ConvertAll(_ => new double[means.Length]);
        for (var (sweep, moved) = (0, double.PositiveInfinity); sweep < MostSweeps && moved > 1e-16 * Dot(means, means); sweep++)
        {
            moved = 0;
            foreach (var (project, effect) in projections.Zip(effects))
            {
                var step = project(residual);
                AddTo(effect, 1, step);
                AddTo(residual, -1, step);
                moved += Dot(step, step);
            }
        }

        return effects;
    }

    private static Projection ByLevel(Factor factor) => values =>
    {
        var (sums, counts) = (new double[factor.Count], new int[factor.Count]);
        foreach (var (level, value) in factor.Levels.Zip(values).Where(pair => pair.First >= 0))
            (sums[level], counts[level]) = (sums[level] + value, counts[level] + 1);
        var mean = sums.Sum() / counts.Sum();
        return Array.ConvertAll(factor.Levels, level => level < 0 ? 0 : (sums[level] / counts[level]) - mean);
    };

    /// <summary>Polynomials in the value's rank, which suit a logarithmic range as well as a linear one, made orthonormal.</summary>
    private static Projection ByPolynomial(Factor factor, int degree)
    {
        var basis = new List<double[]>();
        var next = Array.ConvertAll(factor.Levels, level => level < 0 ? 0.0 : 1.0);
        while (basis.Count <= degree)
        {
            foreach (var earlier in basis)
                AddTo(next, -Dot(next, earlier), earlier);
            var norm = Math.Sqrt(Dot(next, next));
            basis.Add(Array.ConvertAll(next, value => value / norm));
            next = [.. basis[^1].Zip(factor.Levels, (value, level) => value * ((2.0 * level / factor.Count) - 1))];
        }

        return values =>
        {
            var fitted = new double[values.Length];
            foreach (var polynomial in basis.Skip(1))
                AddTo(fitted, Dot(values, polynomial), polynomial);
            return fitted;
        };
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    private static void AddTo(double[] sum, double weight, double[] term)
    {
        for (var i = 0; i < sum.Length; i++)
            sum[i] += weight * term[i];
    }

    /// <summary>Axes that split the scenarios alike.</summary>
    /// <param name="Levels">For each scenario, the rank of its value among the <paramref name="Count"/> that occur; -1 for none.</param>
    private sealed record Factor(List<string> Names, bool IsNumeric, int[] Levels, int Count)
    {
        public static List<Factor> Of(IReadOnlyList<StudyAxis> axes, List<AggregationRow> rows)
        {
            var factors = new List<Factor>();
            foreach (var (index, axis) in axes.Index())
            {
                var values = rows.ConvertAll(row => row.Key[index]);
                var ranks = values.OfType<AxisValue>().Distinct().OrderBy(value => value.Number).Index()
                    .ToDictionary(entry => entry.Item, entry => entry.Index);
                int[] levels = [.. values.Select(value => value is null ? -1 : ranks[value])];
                var factor = new Factor([axis.Name], axis.IsNumeric, levels, ranks.Count);
                if (factors.Find(factor.MovesWith) is { } twin)
                    twin.Names.Add(axis.Name);
                else if (factor.Count > 1)
                    factors.Add(factor);
            }

            return factors;
        }

        /// <summary>The axes of a sample split it alike too, so between many numbers only the same or the opposite order counts.</summary>
        private bool MovesWith(Factor other)
        {
            const int FewValues = 8;
            var pairs = Levels.Zip(other.Levels).ToHashSet();
            return Count == other.Count && pairs.Count == Levels.Distinct().Count() && pairs.Count == other.Levels.Distinct().Count()
                && (Count <= FewValues || !IsNumeric || !other.IsNumeric
                    || pairs.All(pair => pair.First == pair.Second) || pairs.All(pair => pair.First + pair.Second == Count - 1));
        }
    }
}
