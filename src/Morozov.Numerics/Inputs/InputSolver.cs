using BitFaster.Caching.Lru;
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
    /// <summary>Frames that lack other readings have filters of their own. Most files have one pattern, and a stray other.</summary>
    private const int RememberedPatterns = 3;

    private readonly PictureBasis? _basis;
    private readonly ModalResponses _responses;
    private readonly ReadingDesign _whole;
    private readonly ClassicLru<string, ReadingDesign> _partial = new(RememberedPatterns);

    /// <summary>Assembles the problem, and finds how the readings and the probes respond to each unknown.</summary>
    /// <exception cref="InputException">The problem makes no sense, or its readings cannot determine some unknown's constant.</exception>
    /// <exception cref="ArithmeticException">Double precision is not enough for the problem.</exception>
    public InputSolver(InputProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Part = new DiscretePart(problem, cancellationToken);
        var model = Part.Model;
        var trials = new TrialResponses(model, Part.Priors, cancellationToken);
        _basis = PictureBasis.Of(model, trials, cancellationToken);
        var channels = _basis?.Channels(model.Sensors) ?? model.Sensors;
        var timetable = new Timetable(model, channels.RowCount, ReadingDesign.Schedule(Part.Rows.Readings, _basis));
        _responses = new ModalResponses(model, Part.Priors, timetable, ReducedSystem.Of(model, channels, trials, cancellationToken), cancellationToken);
        _whole = new ReadingDesign(_responses, Part.Rows.Readings, _basis, [.. Part.Rows.Readings.Select(_ => true)], cancellationToken);
        Truth = KnownTruth.Of(Part, cancellationToken);
    }

    /// <summary>The declared unknowns, and then those that the equation leaves open.</summary>
    public IReadOnlyList<Unknown> Unknowns => Part.Problem.Unknowns;

    /// <summary>The bytes held between calls. The figure grows, within bounds, as solves build what they need.</summary>
    public long MemoryBytes => Part.Bytes + _responses.Bytes + (_basis?.Patterns.Bytes ?? 0) + _whole.Bytes + _partial.Sum(entry => entry.Value.Bytes);

    internal DiscretePart Part { get; }

    /// <summary>Null unless the problem has an exact solution or a twin.</summary>
    internal KnownTruth? Truth { get; }

    /// <summary>Solves for one set of real readings.</summary>
    /// <param name="measurement">NaN stands for a missing reading. Its δ is the deviation σ of each; with none, the evidence finds it.</param>
    /// <param name="options">The rule and the curve; the evidence and no curve if omitted.</param>
    /// <param name="detail">Whether fields are wanted.</param>
    /// <param name="cancellationToken">Stops the solve, and leaves the solver usable.</param>
    /// <exception cref="InputException">The readings or the options make no sense for the problem.</exception>
    public Reconstruction Reconstruct(
        Measurement measurement, SolveOptions? options = null, Detail detail = Detail.Fields, CancellationToken cancellationToken = default) =>
        Start(measurement, options, isMeasured: true, cancellationToken).Finish(detail);

    /// <summary>Adds noise to the true readings and solves, for each of some replicates. A replicate's numbers depend on its own alone.</summary>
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

    /// <summary>The design of the readings that are not NaN.</summary>
    internal ReadingDesign DesignOf(double[] values, CancellationToken cancellation)
    {
        var isUsed = Array.ConvertAll(values, value => !double.IsNaN(value));
        if (Array.IndexOf(isUsed, true) < 0)
            throw new InputException("There is no reading. Give at least one.");
        return Indices.Where(isUsed, false) is [_, ..] missing
            ? _partial.GetOrAdd(string.Join(' ', missing), _ => new ReadingDesign(_responses, Part.Rows.Readings, _basis, isUsed, cancellation))
            : _whole;
    }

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
        if (measurement.Delta is not (null or (>= 0 and < double.PositiveInfinity)) || measurement.Offset is not (null or (>= 0 and < double.PositiveInfinity)))
            throw new InputException("The deviations of the noise and of the sensors' offsets must be numbers of zero or more.");
        if (Array.FindIndex(measurement.Readings, double.IsInfinity) is >= 0 and var bad)
            throw new InputException($"The value of {Part.Rows.Names.Of(bad)} is not finite.");
        options ??= new SolveOptions { Rule = RuleKind.Evidence };
        options.Check(hasTruth: Truth is not null || measurement.Truth is not null, hasDelta: true, hasEvidence: true);
        if (options is not { Projector: ProjectorKind.None, Constraint: null, Method: MethodKind.Auto })
            throw new InputException("Projectors and the dual methods belong to the mixed formulation.");
        return new InputSolve(this, measurement, options, isMeasured, cancellation);
    }
}
