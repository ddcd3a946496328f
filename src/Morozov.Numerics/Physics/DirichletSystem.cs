using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Equations;

/// <summary>
/// Au = load at the nodes where u is not given. Our factorisation does not pivot, so an A that advection makes unsymmetric, or
/// a wave number indefinite, is solved as a least-squares problem, whose mixed system is quasi-definite whatever A is.
/// </summary>
internal sealed class DirichletSystem
{
    /// <summary>Each pass shrinks the error by α/(α + s²), for a singular value s of A relative to its definite part.</summary>
    private const double Damping = 1e-9;
    private const int MaxPasses = 60;
    private const double Tolerance = 1e-10;

    /// <summary>A pivot this far below its diagonal entry is rounding error: the matrix is singular.</summary>
    private const double LeastPivot = 1e-11;

    private readonly SparseMatrix _matrix;
    private readonly int[] _open;
    private readonly SparseLdl? _definite;
    private readonly SaddleSystem? _leastSquares;

    /// <param name="space">The nodes.</param>
    /// <param name="matrix">A, over all of them.</param>
    /// <param name="given">NaN at the nodes where u is not given.</param>
    /// <param name="cancellation">Stops the factorisation.</param>
    public DirichletSystem(P1Space space, SparseMatrix matrix, double[] given, CancellationToken cancellation)
    {
        (_matrix, _open) = (matrix, Indices.Where(Array.ConvertAll(given, double.IsNaN), true));
        var order = NestedDissection.Order(matrix, Dissection.Directions(space, null), cancellation);
        var block = matrix.Select(_open, _open);
        if (block.IsSymmetric()
            && SparseLdl.IfDefinite(block, Indices.Within(order, _open, space.Size), LeastPivot, cancellation) is { } factor)
        {
            _definite = factor;
            return;
        }

        var norm = space.Stiffness.Plus(space.Mass, Math.Pow(space.Unit * space.Mesh.LongestSide, -2)).Select(_open, _open);
        norm = norm.Scaled(block.Values.Max(Math.Abs) / norm.Values.Max());
        _leastSquares = new SaddleSystem(norm.Scaled(Damping), block, norm, SaddleSystem.Interleave(order, _open, _open), cancellation);

        // A load that a singular A happens to allow would hide that its solution is one of many, so a random one is tried.
        var trial = new double[space.Size];
        CounterRandom.Fill(trial, stream: 0);
        Solve(trial, Array.ConvertAll(given, value => 0 * value));
    }

    public double[] Solve(double[] load, double[] given)
    {
        var u = Array.ConvertAll(given, value => double.IsNaN(value) ? 0 : value);
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var image = _matrix.Times(u);
            var change = Correction(Array.ConvertAll(_open, node => load[node] - image[node]));
            for (var i = 0; i < _open.Length; i++)
                u[_open[i]] += change[i];
            if (_definite is not null || Vectors.Dot(change, change) <= Tolerance * Tolerance * Vectors.Dot(u, u))
                return u;
        }

        throw new InputException("The conditions do not determine one forward solution. With a flux on every side, give one side a value "
            + "or a transfer instead; with a negative reaction, move it away from resonance.");
    }

    private double[] Correction(double[] residual)
    {
        if (_leastSquares is null)
        {
            _definite!.Solve(residual);
            return residual;
        }

        var solution = new double[_leastSquares.Size];
        _leastSquares.Solve([.. new double[_open.Length], .. residual], solution, new double[solution.Length]);
        return solution[.._open.Length];
    }
}
