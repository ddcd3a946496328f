using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;
using static System.FormattableString;

namespace Morozov.Numerics.Mixed;

/// <summary>What a mesh would have told of a problem, found from a user's own matrices: its scale, and how to solve it.</summary>
internal sealed class OperatorPlan
{
    /// <summary>The most entries that B and C together may have as a dense matrix. Its decomposition then takes minutes.</summary>
    public const int DenseEntries = 25_000_000;

    /// <summary>The most entries of CᵀOC that are factorised.</summary>
    private const double MostLinks = 5e7;

    /// <summary>A decomposition's work is the entries times the shorter side. Up to this it takes about a second.</summary>
    private const double QuickWork = 1.5e9;

    /// <summary>Lanczos costs a replicate about this much of that work for each unknown.</summary>
    private const double WorkOfLanczos = 30_000;

    /// <summary>A sparse problem of more entries than this is never decomposed, for the memory's sake.</summary>
    private const int OptionalEntries = 10_000_000;

    /// <summary>Where B is this many times C, the rounding error of Bu drowns the readings.</summary>
    private const double WorstBalance = 1e8;

    /// <summary>A norm with a pivot this far below its diagonal entry is singular to working precision.</summary>
    private const double LeastPivot = 1e-14;

    /// <summary>The mixed system is factorised without pivoting, which keeps no digit at a shift much below this share of ‖B‖².</summary>
    private const double LeastShift = 1e-14;

    private const int PowerSteps = 8;

    public OperatorPlan(Matrices matrices, CancellationToken cancellation)
    {
        var (size, rows) = ((double)matrices.C.ColumnCount, (double)matrices.B.RowCount + matrices.C.RowCount);
        var (entries, links) = (size * rows, Links(matrices));
        var work = entries * Math.Min(size, rows);
        IsDense = entries <= DenseEntries && (work <= QuickWork || links > size * size / 5);
        if (!IsDense && links > MostLinks)
        {
            throw new MatrixException(
                "C", Invariant($"links about {links:0.#e0} pairs of unknowns, past the limit of {MostLinks:0e0} for a sparse problem, and ")
                + Invariant($"with B it is {rows:N0} × {size:N0}, past the limit of {DenseEntries:N0} entries for a dense one. ")
                + "Use fewer unknowns.");
        }

        var (observed, equation) = SquaredNorms(matrices, cancellation);
        EpsilonScale = observed is > 1e-2 and < 1e2 ? 1 : Math.Pow(10, Math.Round(Math.Log10(observed)));
        Bands = BandsOf(EpsilonScale, LeastShift * equation);

        // Leave-one-out and deviations factorise at their own ε, which a stiff equation does not allow.
        IsDense |= entries <= OptionalEntries && Bands[^1].Shift > PathTraits.Edge * EpsilonScale;
        FirstDecomposed = IsDense ? 0 : entries <= OptionalEntries ? (int)(work / (WorkOfLanczos * size)) : int.MaxValue;
        (Order, MultiplierNodes) = Ordering.Of(matrices, !IsDense, cancellation);
        var mixedFill = Order.Fill * Math.Pow(1 + (matrices.B.RowCount / size), 2);
        if (!IsDense && mixedFill > GraphOrder.MostFill)
            throw TooFull(matrices.B.RowCount > 0 ? "B" : "C");

        (Rows, MixedFill) = (rows, IsDense ? 0 : mixedFill);

        // A solve holds a mixed system for each band, and its matrices several times over.
        var sparse = IsDense ? 0 : ((Band.Narrow.Length + 1) * ((8 * mixedFill) + (12 * links) + (2 * matrices.Bytes))) + (4000 * size);
        var dense = FirstDecomposed == int.MaxValue ? 0 : 8 * 6 * entries;
        PeakBytes = (long)((6 * matrices.Bytes) + (16 * Order.Fill) + (1000 * (size + rows)) + sparse + dense);
    }

    /// <summary>Whether every solve takes the singular value decomposition, so that nothing but the norms is factorised.</summary>
    public bool IsDense { get; }

    /// <summary>The first replicate of an experiment that takes the decomposition: by then Lanczos has cost about as much.</summary>
    public int FirstDecomposed { get; }

    /// <summary>See <see cref="Discretisation.EpsilonScale"/>.</summary>
    public double EpsilonScale { get; }

    public Band[] Bands { get; }

    public GraphOrder Order { get; }

    public int[] MultiplierNodes { get; }

    public long PeakBytes { get; }

    /// <summary>Those of B and C.</summary>
    public double Rows { get; }

    /// <summary>The entries of a factor of the mixed system; 0 if none is made.</summary>
    public double MixedFill { get; }

    public static SparseLdl Definite(SparseMatrix norm, string symbol, CancellationToken cancellation)
    {
        var order = GraphOrder.Of(norm, cancellation);
        return order.Fill > GraphOrder.MostFill ? throw TooFull(symbol)
            : SparseLdl.IfDefinite(norm, order.Order, LeastPivot, cancellation) ?? throw Matrices.NotDefinite(symbol);
    }

    private static MatrixException TooFull(string symbol) => new(
        symbol, Invariant($"makes a factor of more than the limit of {GraphOrder.MostFill:N0} entries. Use fewer unknowns."));

    /// <summary>About the entries of CᵀOC: from a sample of its columns, and from the fullest row, which that may miss.</summary>
    private static double Links(Matrices matrices)
    {
        var (c, size) = (matrices.C, matrices.C.ColumnCount);
        var fullest = (double)Indices.All(c.RowCount).Select(row => c.Starts[row + 1] - c.Starts[row]).DefaultIfEmpty().Max();
        if (fullest == size)
            return fullest * fullest;
        Panel columns = new(size), readings = new(c.RowCount), weighted = new(c.RowCount);
        for (var lane = 0; lane < Panel.Width; lane++)
            columns[(int)((lane + 0.382) * size / Panel.Width), lane] = 1;
        c.Multiply(columns, readings);
        matrices.O.Multiply(readings, weighted);
        c.Transpose().Multiply(weighted, columns);
        return Math.Max(fullest * fullest, (double)size * (columns.Values.Length - columns.Values.Count(0.0)) / Panel.Width);
    }

    /// <summary>The narrow bands on the operator's scale. Those that cannot be factorised become one, with more steps.</summary>
    private static Band[] BandsOf(double scale, double leastShift)
    {
        var bands = Array.ConvertAll(Band.Narrow, band => new Band(band.Index, scale * band.Least, scale * band.Shift));
        return Array.FindIndex(bands, band => band.Shift < leastShift) is >= 0 and var last
            ? [.. bands[..last], new Band(last, 0, leastShift)]
            : bands;
    }

    /// <summary>Those of C and B. It checks the norms on the way.</summary>
    private static (double Observed, double Equation) SquaredNorms(Matrices matrices, CancellationToken cancellation)
    {
        var (v, m) = (Definite(matrices.V, "V", cancellation), Definite(matrices.M, "M", cancellation));
        Definite(matrices.O, "O", cancellation);
        var observed = SquaredNorm(matrices.C, readings => matrices.O.Times(readings).CopyTo(readings, 0), v, cancellation);
        if (observed is not (> 1e-60 and < 1e60))
        {
            throw new MatrixException(
                "C", matrices.C.Values.Length == 0 ? "has no entry but 0, so nothing is observed."
                : "has a norm, from V to O, outside the limits of 1e-30 and 1e30. Choose other units.");
        }

        var equation = SquaredNorm(matrices.B, misfit => m.Solve(misfit), v, cancellation);
        if (Math.Sqrt(equation / observed) is not <= WorstBalance and var ratio)
        {
            throw new MatrixException(
                "B", Invariant($"outweighs C by about {ratio:0e0}, and past {WorstBalance:0e0} its rounding error drowns the readings. ")
                + "Divide B and its load by the material's constant, or give M, so that the two misfits have one unit.");
        }

        return (observed, equation);
    }

    /// <summary>The largest eigenvalue of V⁻¹AᵀWA, to well within a decade, by the power iteration.</summary>
    private static double SquaredNorm(SparseMatrix a, Action<double[]> weigh, SparseLdl v, CancellationToken cancellation)
    {
        var (load, eigenvalue) = (new double[a.ColumnCount], 0.0);
        CounterRandom.Fill(load, stream: 0);
        for (var step = 0; step < PowerSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] u = [.. load];
            v.Solve(u);
            eigenvalue = Math.Sqrt(Vectors.Dot(u, load));
            if (!(eigenvalue > 0))
                break;
            Vectors.Scale(u, 1 / eigenvalue, u);
            var image = a.Times(u);
            weigh(image);
            load = a.TransposedTimes(image);
        }

        return eigenvalue;
    }
}
