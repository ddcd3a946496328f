using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Regularisation;

/// <summary>
/// All that the solvers know of a problem: they minimise (Bu − ℓ)ᵀM⁻¹(Bu − ℓ) + (Cu − f)ᵀO(Cu − f) + ε(u − u₀)ᵀV(u − u₀), which is
/// the paper's ‖Au − g‖² + ε‖u‖² for A = (B, C). A model assembles one from a mesh; any other linear problem brings its own matrices.
/// </summary>
public sealed class Discretisation
{
    /// <summary>Takes copies of the matrices. A norm that is left out is the identity.</summary>
    /// <param name="observation">C, with a row for each reading.</param>
    /// <param name="equation">B, with a row for each equation; none if omitted.</param>
    /// <param name="solutionNorm">V.</param>
    /// <param name="equationNorm">M.</param>
    /// <param name="observationNorm">O.</param>
    /// <exception cref="InputException">
    /// Sizes disagree, an entry is not finite, or a norm is not symmetric and positive definite.
    /// </exception>
    public Discretisation(
        Matrix<double> observation, Matrix<double>? equation = null, Matrix<double>? solutionNorm = null,
        Matrix<double>? equationNorm = null, Matrix<double>? observationNorm = null)
        : this(Matrices.From(observation, equation, solutionNorm, equationNorm, observationNorm))
    {
    }

    internal Discretisation(Matrices sparse) => (Sparse, ErrorNorm) = (sparse, sparse.V);

    /// <summary>A copy of the inner product of solutions.</summary>
    public Matrix<double> V => Matrices.Copy(Sparse.V);

    /// <summary>A copy of the inner product of multipliers.</summary>
    public Matrix<double> M => Matrices.Copy(Sparse.M);

    /// <summary>A copy of the inner product of readings.</summary>
    public Matrix<double> O => Matrices.Copy(Sparse.O);

    /// <summary>A copy of the equation's matrix, with a row for each multiplier.</summary>
    public Matrix<double> B => Matrices.Copy(Sparse.B);

    /// <summary>A copy of the observation's matrix, with a row for each reading.</summary>
    public Matrix<double> C => Matrices.Copy(Sparse.C);

    /// <summary>The length of u.</summary>
    public int Size => Sparse.V.RowCount;

    /// <summary>The length of f.</summary>
    public int ReadingCount => Sparse.C.RowCount;

    /// <summary>The entries of u that conditions impose, ascending. The minimum is taken over the others.</summary>
    public ImmutableArray<int> Given { get; internal init; } = [];

    /// <summary>
    /// δ and E are reported in the user's units, which is this many times their norm in <see cref="O"/> and <see cref="M"/>.
    /// </summary>
    public double Unit { get; internal init; } = 1;

    internal Matrices Sparse { get; }

    /// <summary>V without its smoothness term.</summary>
    internal SparseMatrix ErrorNorm { get; init; }

    internal ReadingNames Names { get; init; } = new(reading => $"reading {reading + 1}", []);

    /// <summary>Null for matrices that came without a mesh.</summary>
    internal MeshLayout? Layout { get; init; }

    /// <summary>What holds when a solve is given no known values: a model's own right-hand side.</summary>
    internal Func<CancellationToken, KnownValues> DefaultKnown { get; init; } = _ => new KnownValues();

    internal long Bytes => Sparse.Bytes + (ErrorNorm == Sparse.V ? 0 : ErrorNorm.Bytes) + (Layout?.Bytes ?? 0);

    /// <summary>The norm of readings, in the units of δ.</summary>
    public double NormOf(ReadOnlySpan<double> readings)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readings.Length, ReadingCount);
        return Unit * Sparse.O.Norm(readings);
    }

    /// <summary>The δ of independent noise of a deviation σ in each reading: δ² = E‖noise‖² = σ² trace O.</summary>
    public double DeltaOf(double sigma) => sigma * Unit * Math.Sqrt(Sparse.O.Diagonal().Sum());
}
