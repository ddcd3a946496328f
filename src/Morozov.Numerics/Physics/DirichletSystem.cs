using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Equations;

/// <summary>
/// Au = load at the nodes where u is not imposed, or the same with Aᵀ. Our factorisation does not pivot. So an A = H + S that advection
/// makes unsymmetric is solved by the quasi-definite [[H, S], [Sᵀ, −H]], and one with no definite H as a least-squares problem, whose
/// mixed system is quasi-definite whatever A is. Solves may run on many threads at once.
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
    private readonly SparseMatrix _coupling;
    private readonly int[] _imposed;
    private readonly SparseLdl? _factor;
    private readonly SaddleSystem? _leastSquares;

    /// <param name="space">The nodes.</param>
    /// <param name="matrix">A, over all of them.</param>
    /// <param name="imposed">The nodes at which u is given.</param>
    /// <param name="cancellation">Stops the factorisation.</param>
    public DirichletSystem(P1Space space, SparseMatrix matrix, int[] imposed, CancellationToken cancellation)
    {
        var (all, order, place) = (Indices.All(space.Size), space.Order(cancellation), Indices.Positions(imposed, space.Size));
        var largest = matrix.Values.Max(Math.Abs);
        SparseMatrix Uncoupled(SparseMatrix form) => imposed.Length == 0 ? form : form.Where((i, j) => place[i] < 0 && place[j] < 0)
            .Plus(SparseMatrix.WithDiagonal(Array.ConvertAll(place, at => at < 0 ? 0 : largest)));
        (_imposed, _matrix, _coupling) =
            (imposed, Uncoupled(matrix), matrix.Where((i, j) => place[i] < 0 && place[j] >= 0).Scaled(-1));
        var isSymmetric = _matrix.IsSymmetric();
        var even = isSymmetric ? _matrix : _matrix.Plus(_matrix.Transpose()).Scaled(0.5);
        if (SparseLdl.IfDefinite(even, order, LeastPivot, cancellation) is { } definite)
        {
            _factor = isSymmetric ? definite : new SparseLdl(
                SaddleSystem.Join(even, even.Plus(_matrix, -1), even, cancellation), SaddleSystem.Interleave(order, all, all),
                    cancellation);
            return;
        }

        var norm = space.Stiffness.Plus(space.Mass, Math.Pow(space.Unit * space.Mesh.LongestSide, -2));
        norm = Uncoupled(norm.Scaled(largest / norm.Values.Max()));
        _leastSquares = new SaddleSystem(norm.Scaled(Damping), _matrix, norm, SaddleSystem.Interleave(order, all, all), cancellation);

        // A load that a singular A happens to allow would hide that its solution is one of many, so a random one is tried.
        var trial = new double[space.Size];
        CounterRandom.Fill(trial, stream: 0);
        Solve(trial);
    }

    public long Bytes => _matrix.Bytes + (_factor?.Bytes ?? _leastSquares!.Bytes);

    private int Size => _matrix.RowCount;

    /// <summary>Turns the load in each of some <see cref="Lanes"/> into u.</summary>
    /// <param name="load">ℓ.</param>
    /// <param name="values">u at the imposed nodes, among all nodes; null for 0.</param>
    /// <param name="isTransposed">Whether the matrix is Aᵀ, which takes no values.</param>
    public void Solve(double[] load, double[]? values = null, bool isTransposed = false)
    {
        var lanes = load.Length / Size;
        if (values is not null)
            Lanes.AddProduct(load, _coupling, values);
        foreach (var node in _imposed)
            Array.Clear(load, node * lanes, lanes);
        if (_factor is null)
        {
            var vectors = Lanes.Split(load, [.. Enumerable.Range(0, lanes).Select(_ => new double[Size])]);
            Array.ForEach(vectors, vector => ByLeastSquares(vector, isTransposed));
            Lanes.Join(vectors).CopyTo(load, 0);
        }
        else
        {
            // The doubled system takes (x, −x) to (Aᵀx, Aᵀx), and (x, x) to (Ax, −Ax).
            var stacked = _factor.Size == Size ? load : [.. load, .. Vectors.Mix(isTransposed ? 1 : -1, load, 0, load)];
            if (lanes == 1)
                _factor.Solve(stacked);
            else
                _factor.SolveLanes(stacked);
            if (stacked != load)
                Array.Copy(stacked, load, load.Length);
        }

        for (var i = 0; i < _imposed.Length && values is not null; i++)
            Array.Copy(values, _imposed[i] * lanes, load, _imposed[i] * lanes, lanes);
    }

    /// <summary>Turns each load into the solution with Aᵀ.</summary>
    public void SolveTransposed(double[][] loads)
    {
        foreach (var vectors in loads.Chunk(Panel.Width))
        {
            var joined = Lanes.Join(vectors);
            Solve(joined, isTransposed: true);
            Lanes.Split(joined, vectors);
        }
    }

    private void ByLeastSquares(double[] load, bool isTransposed)
    {
        var (u, none, solution, work) = (new double[Size], new double[Size], new double[2 * Size], new double[2 * Size]);
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var excess = isTransposed ? _matrix.TransposedTimes(u) : _matrix.Times(u);
            Vectors.AddScaled(excess, -1, load);
            _leastSquares!.Solve(isTransposed ? [.. excess, .. none] : [.. none, .. excess], solution, work);
            var change = solution.AsSpan(isTransposed ? Size : 0, Size);
            Vectors.AddScaled(u, -1, change);
            if (Vectors.Dot(change, change) <= Tolerance * Tolerance * Vectors.Dot(u, u))
            {
                u.CopyTo(load, 0);
                return;
            }
        }

        throw new InputException("The conditions do not determine one forward solution. With a flux on every side, give one side a value "
            + "or a transfer instead; with a negative reaction, move it away from resonance.");
    }
}
