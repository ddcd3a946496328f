using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Probes;

/// <summary>A probe as the solver sees it: a function of the vector u, with a value for each time level.</summary>
internal abstract class Functional
{
    public abstract int Levels { get; }

    public abstract double[] Evaluate(double[] u);
}

/// <summary>W⁻¹(Ru + b).</summary>
/// <param name="rows">R.</param>
/// <param name="offsets">b; null for 0.</param>
/// <param name="weights">The factor of W, a mass matrix in time; null for the identity.</param>
internal sealed class LinearFunctional(SparseMatrix rows, double[]? offsets = null, SparseLdl? weights = null) : Functional
{
    /// <summary>The inverse of a mass matrix falls by 2 − √3 at each level, so to 2e-6 over this many.</summary>
    private const int HalfBand = 10;

    public override int Levels => rows.RowCount;

    /// <summary>W⁻¹R, with a row for each level.</summary>
    public SparseMatrix Gradients => field ??= weights is null ? rows : BandOfInverse(weights).Times(rows);

    public override double[] Evaluate(double[] u)
    {
        var values = rows.Times(u);
        if (offsets is not null)
            Vectors.AddScaled(values, 1, offsets);
        weights?.Solve(values);
        return values;
    }

    /// <summary>Columns that lie far apart are found by one solve.</summary>
    private static SparseMatrix BandOfInverse(SparseLdl factor)
    {
        const int Spacing = 4 * HalfBand;
        var band = new SparseBuilder(factor.Size, factor.Size, ((2 * HalfBand) + 1) * factor.Size);
        for (var first = 0; first < Spacing; first++)
        {
            var columns = Array.ConvertAll(Indices.All(factor.Size), level => level % Spacing == first ? 1.0 : 0);
            factor.Solve(columns);
            for (var level = first; level < factor.Size; level += Spacing)
            {
                for (var other = Math.Max(0, level - HalfBand); other <= Math.Min(factor.Size - 1, level + HalfBand); other++)
                    band.Add(level, other, columns[other]);
            }
        }

        return band.Build();
    }
}

/// <summary>The greatest of sign × u at some nodes, times the sign. Its variance is that of the node where it is reached.</summary>
internal sealed class ExtremeFunctional(int[] nodes, int nodeCount, int levels, int sign) : Functional
{
    public override int Levels => levels;

    public override double[] Evaluate(double[] u) => Array.ConvertAll(Places(u), unknown => u[unknown]);

    /// <summary>The entry of u at which it is reached, at each level.</summary>
    public int[] Places(double[] u) =>
        Array.ConvertAll(Indices.All(levels), level => (level * nodeCount) + Place(u.AsSpan(level * nodeCount)));

    /// <summary>The node at which it is reached in one level.</summary>
    public int Place(ReadOnlySpan<double> slice)
    {
        var best = nodes[0];
        foreach (var node in nodes)
            best = sign * slice[node] > sign * slice[best] ? node : best;
        return best;
    }
}
