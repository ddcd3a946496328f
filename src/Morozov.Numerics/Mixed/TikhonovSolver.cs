using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics;

/// <summary>
/// Regularised solutions of one discretisation, for any data, constraints and rule. It keeps the factorisations that they share,
/// may be used from many threads at once, and works on the calling thread and those that its <see cref="Hosting.SolveHost"/> lends.
/// </summary>
public sealed class TikhonovSolver
{
    private readonly CancellableLazy<KnownValues> _defaultKnown = new();
    private readonly CancellableLazy<SolverCache>[] _caches =
        Array.ConvertAll(Enum.GetValues<Route>(), _ => new CancellableLazy<SolverCache>());
    private readonly ProblemSize _size;

    /// <summary>Prepares to solve. Most of the work is left to the first solve that needs it.</summary>
    public TikhonovSolver(Discretisation discretisation, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(discretisation);
        cancellationToken.ThrowIfCancellationRequested();
        (Discretisation, _size) = (discretisation, ProblemSize.Of(discretisation));
        // In time, the route depends on each solve's options.
        if (discretisation.Separable is null)
            On(Route.Direct, cancellationToken);
    }

    /// <summary>What this solves.</summary>
    public Discretisation Discretisation { get; }

    /// <summary>The bytes held between calls. The figure grows, within bounds, as solves build what they need.</summary>
    public long MemoryBytes => Discretisation.Bytes + _caches.Sum(cache => cache.IfBuilt?.Bytes ?? 0);

    /// <summary>A route to take whatever the size, and with no other to give way to, so that routes can be compared.</summary>
    internal Route? Forced { get; init; }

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
        var (solver, results) = (new PathSolver(inversion, cancellationToken), inversion.Slots(1));
        solver.Solve(data, noise, results, 0, measurement.Truth);
        if (measurement.IsChecked && results[0] is { Status: SolveStatus.Solved, Epsilon: { } epsilon })
            results[0].Warning ??= solver.Doubt(epsilon, noise);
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
        var experiment = Prepare(known, noise, options, cancellationToken);
        return experiment.Simulate(first, count, On(experiment.Inversion.Plan.Route, cancellationToken).Bases);
    }

    /// <summary>One replicate of <see cref="Simulate"/>, with its fields.</summary>
    internal Reconstruction SimulateField(
        KnownValues known, NoiseOptions noise, int replicate, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(replicate);
        var experiment = Prepare(known, noise, options, cancellationToken);
        var numbers = experiment.Simulate(replicate, 1, On(experiment.Inversion.Plan.Route, cancellationToken).Bases);
        return WithFields(
            experiment.Inversion, numbers, experiment.Solution(replicate, numbers.Outcomes[0]), experiment.Data.Of(replicate));
    }

    /// <summary>
    /// The posterior deviation of each entry of a solution, √(J/m × (N + εV)⁻¹ᵢᵢ), to 1%. It holds only as far as V is a fair prior
    /// and the model is right. Null if the outcome has no ε, or one so small that rounding would decide it, or if the
    /// problem is one in time that is too large to factorise.
    /// </summary>
    public double[]? Deviation(Outcome outcome, CancellationToken cancellationToken = default)
    {
        if (outcome is not { HasSolution: true, Epsilon: { } epsilon })
            return null;
        // With the default options, no plan is an iteration.
        var plan = PathPlan.Of(_size);
        if (plan is { Route: Route.Direct, CanFactorise: false })
            return null;
        var posterior = On(plan.Route, cancellationToken).Forward.Posterior;
        var scale = posterior.Scale(outcome, Discretisation.Unit);
        return posterior.Variances(epsilon, Indices.All(Discretisation.Size), cancellationToken)
            ?.Select(k => Math.Sqrt(scale * k)).ToArray();
    }

    /// <summary>The L-curve of real readings over the options' curve, with every rule's choice.</summary>
    public LCurve LCurveOf(
        Measurement measurement, SolveOptions options, KnownValues? known = null, CancellationToken cancellationToken = default)
    {
        var (inversion, data, noise) = Prepare(measurement, options, known, cancellationToken);
        return new PathSolver(inversion, cancellationToken).LCurve(data, noise, measurement.Truth);
    }

    /// <summary>The same for one replicate of <see cref="Simulate"/>.</summary>
    internal LCurve SimulateLCurve(
        KnownValues known, NoiseOptions noise, int replicate, SolveOptions options, CancellationToken cancellationToken = default)
    {
        var experiment = Prepare(known, noise, options, cancellationToken);
        return experiment.General.LCurve(experiment.Data.Of(replicate), experiment.Amplitude, null);
    }

    internal Inversion Pose(KnownValues? known, SolveOptions? options, bool isMeasured, CancellationToken cancellation)
    {
        options ??= new SolveOptions();
        known ??= _defaultKnown.Get(Discretisation.DefaultKnown, cancellation);
        var size = _size with { Options = options, IsMeasured = isMeasured, HasProbes = known.Probes.Count > 0 };
        Inversion By(PathPlan plan) => On(plan.Route, cancellation).Prepare(plan, known, options, cancellation);
        var inversion = By(PathPlan.Of(size, Forced));
        return Forced is null && inversion.Plan is { Route: Route.Iterative, CanFactorise: true }
            ? inversion with { Direct = () => By(PathPlan.Of(size, Route.Direct)) }
            : inversion;
    }

    internal Experiment Prepare(KnownValues known, NoiseOptions noise, SolveOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(known);
        ArgumentNullException.ThrowIfNull(noise);
        noise.Check(isNodal: Discretisation.Layout?.Observed is not null);
        if (known.Exact is null)
            throw new InputException("Synthetic data need an exact solution.");
        options?.Check(hasTruth: true, hasDelta: true);
        var inversion = Pose(known, options, isMeasured: false, cancellation);
        return new Experiment(inversion, noise, On(inversion.Plan.Route, cancellation).CorrelationOf(noise, cancellation), cancellation);
    }

    private SolverCache On(Route route, CancellationToken cancellation) =>
        _caches[(int)route].Get(token => new SolverCache(Discretisation, route, token), cancellation);

    private (Inversion Inversion, double[] Data, NoiseAmplitude Noise) Prepare(
        Measurement measurement, SolveOptions? options, KnownValues? known, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(measurement);
        ArgumentOutOfRangeException.ThrowIfNotEqual(measurement.Readings.Length, Discretisation.ReadingCount);
        if (measurement.Delta is not (null or (>= 0 and < double.PositiveInfinity)))
            throw new InputException("The noise δ must be a number of zero or more.");
        if (Array.FindIndex(measurement.Readings, reading => !double.IsFinite(reading)) is >= 0 and var bad)
            throw new InputException($"The value of {Discretisation.Names.Of(bad)} is not finite.");
        (options ?? new()).Check(
            hasTruth: known?.Exact is not null || measurement.Truth is not null, hasDelta: measurement.Delta is not null);
        var inversion = Pose(known, options, isMeasured: true, cancellation);
        double[] data = [.. inversion.Clean.Data.AsSpan(0, Discretisation.EquationCount), .. measurement.Readings];
        return (inversion, data, NoiseAmplitude.Of(measurement));
    }

    private Reconstruction WithFields(Inversion inversion, Simulation numbers, double[]? solution, double[] data)
    {
        var (readings, nodal) = (data[Discretisation.EquationCount..], new double[Discretisation.Size]);
        Array.Fill(nodal, double.NaN);
        foreach (var (unknown, reading) in (Discretisation.Layout?.Observed ?? []).Zip(readings))
            nodal[unknown] = reading;
        var errors = inversion.Clean.Exact is null ? null : numbers.CurveError;
        return new Reconstruction(numbers.Outcomes[0], solution, nodal, numbers.CurveDiscrepancy, errors)
        {
            Readings = readings,
            Fitted = solution is null ? null : Discretisation.Observation.Times(solution),
            CurveScore = numbers.CurveScore,
            Probes = numbers.Probes,
        };
    }
}
