using Morozov.Numerics.Algebra;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>What a solve gives besides its numbers and its probes.</summary>
public enum Detail
{
    /// <summary>Nothing, which is quickest.</summary>
    Numbers,

    /// <summary>u, the unknowns and the fitted readings.</summary>
    Fields,

    /// <summary>Those, and the deviation at every node.</summary>
    Deviations,
}

/// <summary>
/// Finds the unknown inputs of a part from its readings, with bands that hold the truth. It keeps all that does not depend on the
/// readings' values, may be used from many threads at once, and works on the calling thread and those that its host lends.
/// </summary>
public sealed class InputSolver
{
    /// <summary>Null where each solve has an iteration of its own.</summary>
    private readonly LinearPart? _linear;

    /// <summary>Assembles the problem, and finds how the readings and the probes respond to each unknown.</summary>
    /// <exception cref="InputException">The problem makes no sense, or its readings cannot determine some unknown's constant.</exception>
    /// <exception cref="ArithmeticException">Double precision is not enough for the problem.</exception>
    public InputSolver(InputProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (problem.Numbers.Count > 0 && (problem.Pose is null || problem.Numbers.Any(number => number.IsPositive && !(number.Start > 0))))
            throw new ArgumentException("Numbers to find need a Pose, and positive ones a positive start.", nameof(problem));
        Part = new DiscretePart(problem);
        _linear = problem.Equation.IsLinear && problem.Numbers.Count == 0 ? new LinearPart(Part, cancellationToken) : null;
        Truth = KnownTruth.Of(Part, cancellationToken);
    }

    /// <summary>The declared unknowns, and then those that the equation leaves open.</summary>
    public IReadOnlyList<Unknown> Unknowns => Part.Problem.Unknowns;

    /// <summary>The bytes held between calls. The figure grows, within bounds, as solves build what they need.</summary>
    public long MemoryBytes => Part.Space.Bytes + Part.Rows.Timing.Bytes + (_linear?.Bytes ?? 0) + (8L * (Truth?.Field.Length ?? 0));

    internal DiscretePart Part { get; }

    /// <summary>Null unless the problem has an exact solution or a twin.</summary>
    internal KnownTruth? Truth { get; }

    /// <summary>Solves for one set of real readings.</summary>
    /// <param name="measurement">
    /// NaN stands for a missing reading. Its δ is the deviation σ of each; with none, the evidence finds it.
    /// </param>
    /// <param name="options">The rule and the curve; the evidence and no curve if omitted.</param>
    /// <param name="detail">Whether fields are wanted.</param>
    /// <param name="cancellationToken">Stops the solve, and leaves the solver usable.</param>
    /// <exception cref="InputException">The readings or the options make no sense for the problem.</exception>
    public Reconstruction Reconstruct(
        Measurement measurement, SolveOptions? options = null, Detail detail = Detail.Fields, CancellationToken cancellationToken =
            default) =>
        Start(measurement, options, isMeasured: true, cancellationToken).Finish(detail);

    /// <summary>
    /// Adds noise to the true readings and solves, for each of some replicates. A replicate's numbers depend on its own alone.
    /// </summary>
    /// <param name="noise">The noise. A δ is the root mean square over the readings.</param>
    /// <param name="first">The number of the first replicate, from 0.</param>
    /// <param name="count">The number of replicates.</param>
    /// <param name="options">The rule and the curve; the evidence and no curve if omitted.</param>
    /// <param name="detail">Whether fields are wanted.</param>
    /// <param name="cancellationToken">Stops the solves, and leaves the solver usable.</param>
    /// <exception cref="InputException">The problem has no truth, or the noise or the options make no sense for it.</exception>
    public Reconstruction[] Simulate(
        NoiseOptions noise, int first, int count, SolveOptions? options = null, Detail detail = Detail.Numbers,
        CancellationToken cancellationToken = default) =>
        [.. Draws(noise, first, count).Select(draw => Start(draw, options, isMeasured: false, cancellationToken).Finish(detail))];

    /// <summary>The L-curve of real readings over the options' curve, with every rule's choice.</summary>
    public LCurve LCurveOf(Measurement measurement, SolveOptions options, CancellationToken cancellationToken = default) =>
        Start(measurement, options, isMeasured: true, cancellationToken).LCurve();

    /// <summary>The same for one replicate of <see cref="Simulate"/>.</summary>
    internal LCurve SimulateLCurve(NoiseOptions noise, int replicate, SolveOptions options, CancellationToken cancellation) =>
        Start(Draws(noise, replicate, 1).Single(), options, isMeasured: false, cancellation).LCurve();

    private IEnumerable<Measurement> Draws(NoiseOptions noise, int first, int count)
    {
        ArgumentNullException.ThrowIfNull(noise);
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        noise.Check(isNodal: false);
        var exact = Truth?.Readings ?? throw new InputException("Synthetic data need an exact solution.");
        var weights = SparseMatrix.Identity(exact.Length).Scaled(1.0 / exact.Length);
        var amplitude = NoiseAmplitude.Of(noise, weights.Norm(exact), sigma => sigma);
        var source = new NoiseSource(noise, amplitude.Delta!.Value, weights);
        return Enumerable.Range(first, count).Select(replicate =>
        {
            var readings = new double[exact.Length];
            source.Perturb(exact, replicate, readings);
            return new Measurement(readings, amplitude.Delta) { StatedAs = amplitude.StatedAs, IsChecked = false };
        });
    }

    private InputSolve Start(Measurement measurement, SolveOptions? options, bool isMeasured, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(measurement);
        ArgumentOutOfRangeException.ThrowIfNotEqual(measurement.Readings.Length, Part.Rows.Readings.Count);
        if (measurement.Delta is not (null or (>= 0 and < double.PositiveInfinity))
            || measurement.Offset is not (null or (>= 0 and < double.PositiveInfinity)))
            throw new InputException("The deviations of the noise and of the sensors' offsets must be numbers of zero or more.");
        if (Array.FindIndex(measurement.Readings, double.IsInfinity) is >= 0 and var bad)
            throw new InputException($"The value of {Part.Rows.Names.Of(bad)} is not finite.");
        if (Array.TrueForAll(measurement.Readings, double.IsNaN))
            throw new InputException("There is no reading. Give at least one.");
        options ??= new SolveOptions { Rule = RuleKind.Evidence };
        options.Check(hasTruth: Truth is not null || measurement.Truth is not null, hasDelta: true, hasEvidence: true);
        if (options is not { Projector: ProjectorKind.None, Constraint: null, Method: MethodKind.Auto })
            throw new InputException("Projectors and the dual methods belong to the mixed formulation.");
        return new InputSolve(this, _linear ?? (IPartModel)new GaussNewton(Part), measurement, options, isMeasured, cancellation);
    }
}
