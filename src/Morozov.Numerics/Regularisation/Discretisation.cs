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
    /// <param name="errorNorm">E, in which errors are measured; V if omitted.</param>
    /// <param name="given">The entries of u that are imposed, ascending from 0.</param>
    /// <param name="cancellationToken">Stops the checks, which factorise the norms.</param>
    /// <exception cref="MatrixException">
    /// Sizes disagree or pass a limit, an entry is not finite, or a norm is not symmetric and positive definite.
    /// </exception>
    public Discretisation(
        Matrix<double> observation, Matrix<double>? equation = null, Matrix<double>? solutionNorm = null,
        Matrix<double>? equationNorm = null, Matrix<double>? observationNorm = null, Matrix<double>? errorNorm = null,
        IEnumerable<int>? given = null, CancellationToken cancellationToken = default)
        : this(Matrices.From(observation, equation, solutionNorm, equationNorm, observationNorm))
    {
        Given = [.. given ?? []];
        if (Given.Length >= Size || Given.Prepend(-1).Zip(Given.Append(Size)).Any(pair => pair.First >= pair.Second))
            throw new ArgumentException("The given entries must be distinct entries of u, ascending, and not all of them.", nameof(given));
        if (errorNorm is not null)
            OperatorPlan.Definite(ErrorNorm = Matrices.Norm(errorNorm, "E", Size, "column of C"), "E", cancellationToken);
        Plan = new OperatorPlan(Sparse, cancellationToken);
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

    /// <summary>A copy of the inner product in which errors are measured; null where that is V.</summary>
    public Matrix<double>? E => ErrorNorm == Sparse.V ? null : Matrices.Copy(ErrorNorm);

    /// <summary>
    /// The power of ten by which the rules' range of ε is moved. A model's scales make it 1. For a user's own matrices it is the one
    /// nearest to ‖C‖², from V to O, unless that is within two decades of 1.
    /// </summary>
    public double EpsilonScale => Plan?.EpsilonScale ?? 1;

    /// <summary>About the most bytes that a solver of a user's own matrices will need; null for a model's.</summary>
    public long? PeakBytes => Plan?.PeakBytes;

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

    /// <summary>Null for a model's matrices.</summary>
    internal OperatorPlan? Plan { get; }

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

    /// <summary>The same, with a deviation of its own for each reading: δ² = Σ Oᵢᵢσᵢ².</summary>
    public double DeltaOf(IReadOnlyList<double> sigmas)
    {
        ArgumentNullException.ThrowIfNull(sigmas);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sigmas.Count, ReadingCount);
        return Unit * Math.Sqrt(Sparse.O.Diagonal().Zip(sigmas, (weight, sigma) => weight * sigma * sigma).Sum());
    }
}
