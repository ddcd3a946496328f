using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;
using Morozov.Numerics.Solvers;

namespace Morozov.Numerics;

/// <summary>The sizes that decide a solver's memory.</summary>
/// <param name="Nodes">The nodes of the mesh.</param>
/// <param name="Dimension">1, 2 or 3.</param>
/// <param name="Steps">The time steps; 0 for a steady problem.</param>
/// <param name="Modes">The modes of the projector, if it has any.</param>
/// <param name="IsSmooth">Whether V has a smoothness term.</param>
/// <param name="IsPapers">Whether this is one of the paper's problems with synthetic data, which need one factorisation only.</param>
public readonly record struct ProblemSize(
    int Nodes, int Dimension = 2, int Steps = 0, int Modes = 0, bool IsSmooth = false, bool IsPapers = false);

/// <summary>
/// Regularised solutions of one discretisation, for any data, constraints and rule. It keeps the factorisations that they share,
/// may be used from many threads at once, and works on the calling thread only.
/// </summary>
public sealed class TikhonovSolver
{
    private readonly ForwardOperator _forward;
    private readonly PathChoice _choice;
    private readonly Once<KnownValues> _defaultKnown = new();
    private readonly BoundedCache<KnownValues, CleanData> _known = new(16);
    private readonly BoundedCache<ProjectorChoice, Projector> _projectors = new(16);
    private readonly BoundedCache<CorrelationLength, Correlation> _correlations = new(4);

    /// <summary>Prepares to solve. Most of the work is left to the first solve that needs it.</summary>
    public TikhonovSolver(Discretisation discretisation, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(discretisation);
        _forward = new ForwardOperator(discretisation, PathChoice.BandsOf(discretisation), cancellationToken);
        _choice = new PathChoice(_forward);
    }

    /// <summary>What this solves.</summary>
    public Discretisation Discretisation => _forward.Discretisation;

    /// <summary>The bytes held between calls. The figure grows, within bounds, as solves build what they need.</summary>
    public long MemoryBytes =>
        _forward.Bytes + _known.Sum(clean => clean.Bytes) + _projectors.Sum(projector => projector.Bytes)
        + _correlations.Sum(correlation => correlation.Bytes) + _choice.Bytes;

    /// <summary>About the most bytes that a solver and one solve on it will need, before any mesh is built.</summary>
    public static long EstimateBytes(ProblemSize size) => MemoryModel.Peak(size);

    /// <summary>Reconstructs the solution from real readings.</summary>
    /// <param name="measurement">The readings and their noise.</param>
    /// <param name="options">The rule and the constraints; Morozov's principle if omitted.</param>
    /// <param name="known">
    /// A prior, probes, or an exact solution to measure errors against; a model's own right-hand side if omitted.
    /// </param>
    /// <param name="cancellationToken">Stops the solve, and leaves the solver usable.</param>
    /// <exception cref="InputException">The readings or the options make no sense for the problem.</exception>
    /// <exception cref="ArithmeticException">Double precision is not enough for the problem.</exception>
    public Reconstruction Reconstruct(
        Measurement measurement, SolveOptions? options = null, KnownValues? known = null, CancellationToken cancellationToken = default)
    {
        var (inversion, data, noise) = Prepare(measurement, options, known, cancellationToken);
        var (solver, results) = (new PathSolver(inversion, cancellationToken), new Results(inversion, 1));
        solver.Solve(data, noise, results, 0, measurement.Truth);
        if (measurement.IsChecked && results[0] is { Status: SolveStatus.Solved, Epsilon: { } epsilon })
            results[0].Warning = solver.Doubt(epsilon, noise);
        return WithFields(inversion, results.All, results[0].HasSolution ? solver.Solution() : null, data);
    }

    /// <summary>
    /// Adds noise to an exact solution's readings and solves, for many replicates. A replicate's numbers are the same to the last bit
    /// however the replicates are divided among calls and threads.
    /// </summary>
    /// <param name="known">The exact solution, and whatever else is known.</param>
    /// <param name="noise">The noise.</param>
    /// <param name="first">The number of the first replicate, from 0.</param>
    /// <param name="count">The number of replicates.</param>
    /// <param name="options">The rule and the constraints; Morozov's principle if omitted.</param>
    /// <param name="cancellationToken">Stops the solves, and leaves the solver usable.</param>
    /// <exception cref="InputException">The noise or the options make no sense for the problem.</exception>
    /// <exception cref="ArithmeticException">Double precision is not enough for the problem.</exception>
    public Simulation Simulate(
        KnownValues known, NoiseOptions noise, int first, int count, SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, int.MaxValue - first);
        return Prepare(known, noise, options, cancellationToken).Simulate(first, count, _choice);
    }

    /// <summary>One replicate of <see cref="Simulate"/>, with its fields.</summary>
    public Reconstruction SimulateField(
        KnownValues known, NoiseOptions noise, int replicate, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(replicate);
        var experiment = Prepare(known, noise, options, cancellationToken);
        var numbers = experiment.Simulate(replicate, 1, _choice);
        return WithFields(
            experiment.Inversion, numbers, experiment.Solution(replicate, numbers.Outcomes[0]), experiment.Data.Of(replicate));
    }

    /// <summary>
    /// The posterior deviation of each entry of a solution, √(J/m × (N + εV)⁻¹ᵢᵢ), to 1%. It holds only as far as V is a fair prior
    /// and the model is right. Null if the outcome has no ε, or one so small that rounding would decide it.
    /// </summary>
    public double[]? Deviation(Outcome outcome, CancellationToken cancellationToken = default)
    {
        if (outcome is not { HasSolution: true, Epsilon: { } epsilon })
            return null;
        var scale = _forward.Posterior.Scale(outcome, Discretisation.Unit);
        return _forward.Posterior.Variances(epsilon, Indices.All(_forward.Size), cancellationToken)?.Select(
            k => Math.Sqrt(scale * k)).ToArray();
    }

    /// <summary>The L-curve of real readings over the options' curve, with every rule's choice.</summary>
    public LCurve LCurveOf(
        Measurement measurement, SolveOptions options, KnownValues? known = null, CancellationToken cancellationToken = default)
    {
        var (inversion, data, noise) = Prepare(measurement, options, known, cancellationToken);
        return new PathSolver(inversion, cancellationToken).LCurve(data, noise, measurement.Truth);
    }

    /// <summary>The same for one replicate of <see cref="Simulate"/>.</summary>
    public LCurve SimulateLCurve(
        KnownValues known, NoiseOptions noise, int replicate, SolveOptions options, CancellationToken cancellationToken = default)
    {
        var experiment = Prepare(known, noise, options, cancellationToken);
        return experiment.General.LCurve(experiment.Data.Of(replicate), experiment.Amplitude, null);
    }

    internal Inversion Prepare(KnownValues? known, SolveOptions? options, CancellationToken cancellation)
    {
        options ??= new SolveOptions();
        known ??= _defaultKnown.Get(Discretisation.DefaultKnown, cancellation);
        var clean = _known.Get(known, token => new CleanData(_forward, known, token), cancellation);
        return new Inversion(
            _forward, Find(options.Projector), Find(options.Constraint ?? options.Projector), clean, options, [.. options.Curve]);

        Projector Find(ProjectorKind kind)
        {
            var choice = new ProjectorChoice(kind, kind is ProjectorKind.Admissible or ProjectorKind.Natural ? options.Modes : 0);
            return _projectors.Get(choice, token => new Projector(_forward, choice, token), cancellation);
        }
    }

    internal Experiment Prepare(KnownValues known, NoiseOptions noise, SolveOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(known);
        ArgumentNullException.ThrowIfNull(noise);
        noise.Check(isNodal: Discretisation.Layout?.Observed is not null);
        if (known.Exact is null)
            throw new InputException("Synthetic data need an exact solution.");
        options?.Check(hasTruth: true, hasDelta: true);
        var correlation = noise is { Model: NoiseModel.Correlated, Length: { } length }
            ? _correlations.Get(new(length), token => new Correlation(_forward, length, token), cancellation)
            : null;
        return new Experiment(Prepare(known, options, cancellation), noise, correlation, cancellation);
    }

    private (Inversion Inversion, double[] Data, NoiseAmplitude Noise) Prepare(
        Measurement measurement, SolveOptions? options, KnownValues? known, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(measurement);
        ArgumentOutOfRangeException.ThrowIfNotEqual(measurement.Readings.Length, _forward.ObservedCount);
        if (measurement.Delta is not (null or (>= 0 and < double.PositiveInfinity)))
            throw new InputException("The noise δ must be a number of zero or more.");
        if (Array.FindIndex(measurement.Readings, reading => !double.IsFinite(reading)) is >= 0 and var bad)
            throw new InputException($"The value of {Discretisation.Names.Of(bad)} is not finite.");
        (options ?? new()).Check(
            hasTruth: known?.Exact is not null || measurement.Truth is not null, hasDelta: measurement.Delta is not null);
        var inversion = Prepare(known, options, cancellation);
        double[] data = [.. inversion.Clean.Data.AsSpan(0, _forward.FreeCount), .. measurement.Readings];
        return (inversion, data, new NoiseAmplitude(measurement.Delta, measurement.StatedAs, IsMeasured: true));
    }

    private Reconstruction WithFields(Inversion inversion, Simulation numbers, double[]? solution, double[] data)
    {
        var (readings, nodal) = (data[_forward.FreeCount..], new double[_forward.Size]);
        Array.Fill(nodal, double.NaN);
        foreach (var (unknown, reading) in (Discretisation.Layout?.Observed ?? []).Zip(readings))
            nodal[unknown] = reading;
        var errors = inversion.Clean.Exact is null ? null : numbers.CurveError;
        return new Reconstruction(numbers.Outcomes[0], solution, nodal, numbers.CurveDiscrepancy, errors)
        {
            Readings = readings,
            Fitted = solution is null ? null : _forward.C.Times(solution),
            CurveScore = numbers.CurveScore,
            Probes = numbers.Probes,
        };
    }
}
