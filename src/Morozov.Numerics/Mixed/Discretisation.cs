using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Regularisation;

/// <summary>
/// All that the solvers know of a problem: they minimise (Bu − ℓ)ᵀM⁻¹(Bu − ℓ) + (Cu − f)ᵀO(Cu − f) + ε(u − u₀)ᵀV(u − u₀), which is
/// the paper's ‖Au − g‖² + ε‖u‖² for A = (B, C). A model assembles one from a mesh; any other linear problem brings its own matrices.
/// </summary>
public sealed class Discretisation
{
    private readonly Lazy<Matrices> _sparse;
    private readonly LinearMap _norm;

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
        {
            var norm = Matrices.Norm(errorNorm, "E", Size, "column of C");
            OperatorPlan.Definite(norm, "E", cancellationToken);
            ErrorNorm = norm;
        }

        Plan = new OperatorPlan(Sparse, cancellationToken);
    }

    internal Discretisation(Matrices sparse)
    {
        (_sparse, _norm, ErrorNorm) = (new(sparse), sparse.V, sparse.V);
        (Observation, ObservationNorm, EquationCount) = (sparse.C, sparse.O, sparse.B.RowCount);
    }

    internal Discretisation(SeparableMatrices separable, LinearMap observation, LinearMap observationNorm)
    {
        (Separable, _norm, ErrorNorm) = (separable, separable.V, separable.V);
        (Observation, ObservationNorm, EquationCount) = (observation, observationNorm, separable.B.RowCount);
        _sparse = new(() => new Matrices(
            separable.V.Assemble(), separable.M.Assemble(), observationNorm.Assemble(), separable.B.Assemble(), observation.Assemble()));
    }

    /// <summary>The matrices of another, for an initialiser to complete.</summary>
    internal Discretisation(Discretisation plain) => (_sparse, _norm, ErrorNorm, Separable, Observation, ObservationNorm, EquationCount) =
        (plain._sparse, plain._norm, plain.ErrorNorm, plain.Separable, plain.Observation, plain.ObservationNorm, plain.EquationCount);

    /// <summary>A copy of the inner product of solutions.</summary>
    public Matrix<double> V => Sparse.V.ToMathNet();

    /// <summary>A copy of the inner product of multipliers.</summary>
    public Matrix<double> M => Sparse.M.ToMathNet();

    /// <summary>A copy of the inner product of readings.</summary>
    public Matrix<double> O => Sparse.O.ToMathNet();

    /// <summary>A copy of the equation's matrix, with a row for each multiplier.</summary>
    public Matrix<double> B => Sparse.B.ToMathNet();

    /// <summary>A copy of the observation's matrix, with a row for each reading.</summary>
    public Matrix<double> C => Sparse.C.ToMathNet();

    /// <summary>A copy of the inner product in which errors are measured; null where that is V.</summary>
    public Matrix<double>? E => HasOwnErrorNorm ? ErrorNorm.Assemble().ToMathNet() : null;

    /// <summary>
    /// The power of ten by which the rules' range of ε is moved. A model's scales make it 1. For a user's own matrices it is the one
    /// nearest to ‖C‖², from V to O, unless that is within two decades of 1.
    /// </summary>
    internal double EpsilonScale => Plan?.EpsilonScale ?? 1;

    /// <summary>The length of u.</summary>
    public int Size => _norm.RowCount;

    /// <summary>The length of f.</summary>
    public int ReadingCount => Observation.RowCount;

    /// <summary>The entries of u that conditions impose, ascending. The minimum is taken over the others.</summary>
    public ImmutableArray<int> Given { get; internal init; } = [];

    /// <summary>
    /// δ and E are reported in the user's units, which is this many times their norm in <see cref="O"/> and <see cref="M"/>.
    /// </summary>
    internal double Unit { get; init; } = 1;

    /// <summary>In time they are assembled when first asked for, which only the direct route does.</summary>
    internal Matrices Sparse => _sparse.Value;

    /// <summary>Null unless the problem has a time.</summary>
    internal SeparableMatrices? Separable { get; }

    /// <summary>C.</summary>
    internal LinearMap Observation { get; }

    /// <summary>O.</summary>
    internal LinearMap ObservationNorm { get; }

    /// <summary>The rows of B.</summary>
    internal int EquationCount { get; }

    /// <summary>V without its smoothness term.</summary>
    internal LinearMap ErrorNorm { get; init; }

    internal bool HasOwnErrorNorm => ErrorNorm != _norm;

    internal ReadingNames Names { get; init; } = ReadingNames.Numbered;

    /// <summary>Null for a model's matrices.</summary>
    internal OperatorPlan? Plan { get; }

    /// <summary>Null for matrices that came without a mesh.</summary>
    internal MeshLayout? Layout { get; init; }

    /// <summary>What holds when a solve is given no known values: a model's own right-hand side.</summary>
    internal Func<CancellationToken, KnownValues> DefaultKnown { get; init; } = _ => new KnownValues();

    /// <summary>Without the matrices, which each operator counts as it holds them.</summary>
    internal long Bytes => (HasOwnErrorNorm ? ErrorNorm.Bytes : 0) + (Layout?.Bytes ?? 0);

    /// <summary>The norm of readings, in the units of δ.</summary>
    public double NormOf(ReadOnlySpan<double> readings)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readings.Length, ReadingCount);
        return Unit * ObservationNorm.Norm(readings);
    }

    /// <summary>The δ of independent noise of a deviation σ in each reading: δ² = E‖noise‖² = σ² trace O.</summary>
    public double DeltaOf(double sigma) => sigma * Unit * Math.Sqrt(ObservationNorm.Diagonal().Sum());

    /// <summary>The same, with a deviation of its own for each reading: δ² = Σ Oᵢᵢσᵢ².</summary>
    public double DeltaOf(IReadOnlyList<double> sigmas)
    {
        ArgumentNullException.ThrowIfNull(sigmas);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sigmas.Count, ReadingCount);
        return Unit * Math.Sqrt(ObservationNorm.Diagonal().Zip(sigmas, (weight, sigma) => weight * sigma * sigma).Sum());
    }
}
