using Morozov.Numerics.Caching;
using Morozov.Numerics.Krylov;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;
using Morozov.Numerics.Spectral;

namespace Morozov.Numerics;

/// <summary>
/// Regularised solutions of one problem, for any data, constraints and rule. It keeps the factorisations that they share,
/// may be used from many threads at once, and works on the calling thread only.
/// </summary>
public sealed class MorozovSolver
{
    private readonly ForwardOperator _forward;
    private readonly CleanData _nothingKnown;
    private readonly BasisStore _bases;
    private readonly BoundedCache<KnownFields, CleanData> _known = new(16);
    private readonly BoundedCache<ProjectorChoice, Projector> _projectors = new(16);
    private readonly BoundedCache<CorrelationLength, Correlation> _correlations = new(4);

    /// <summary>Prepares to solve <paramref name="problem"/>. Most of the work is left to the first solve that needs it.</summary>
    public MorozovSolver(AssimilationProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        _forward = new ForwardOperator(problem, cancellationToken);
        _nothingKnown = new CleanData(_forward, null);
        _bases = new BasisStore(_forward);
    }

    /// <summary>The problem that this solves.</summary>
    public AssimilationProblem Problem => _forward.Problem;

    /// <summary>The bytes held between calls. The figure grows, within bounds, as solves build what they need.</summary>
    public long MemoryBytes =>
        _forward.Bytes + _known.Sum(clean => clean.Bytes) + _projectors.Sum(projector => projector.Bytes)
        + _correlations.Sum(correlation => correlation.Bytes) + _bases.Bytes;

    /// <summary>About the most bytes that a solver and one solve on it will need, before any mesh is built.</summary>
    /// <param name="nodes">The nodes of the mesh.</param>
    /// <param name="steps">The time steps; 0 for a steady problem.</param>
    /// <param name="modes">The modes of the projector, if it has any.</param>
    public static long EstimateBytes(int nodes, int steps = 0, int modes = 0) => MemoryModel.Peak(nodes, steps, modes);

    /// <summary>Reconstructs the solution from measurements.</summary>
    /// <param name="measurements">A nodal vector. Only its values on the observed set are read.</param>
    /// <param name="delta">The L² norm of the noise on the observed set.</param>
    /// <param name="options">The rule and the constraints; Morozov's principle if omitted.</param>
    /// <param name="known">A source, a flux, or an exact solution to measure errors against.</param>
    /// <param name="cancellationToken">Stops the solve, and leaves the solver usable.</param>
    /// <exception cref="InputException">The measurements or the options make no sense for the problem.</exception>
    /// <exception cref="ArithmeticException">Double precision is not enough for the problem.</exception>
    public Reconstruction Reconstruct(
        ReadOnlySpan<double> measurements, double delta, SolveOptions? options = null, KnownFields? known = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(measurements.Length, Problem.Size);
        if (delta is not (>= 0 and < double.PositiveInfinity))
            throw new InputException("The noise δ must be a number of zero or more.");
        var inversion = Prepare(known, options, cancellationToken);
        var data = (double[])inversion.Clean.Data.Clone();
        for (var i = 0; i < _forward.ObservedCount; i++)
        {
            var node = _forward.Forms.Observed[i];
            data[_forward.FreeCount + i] = double.IsFinite(measurements[node]) ? measurements[node]
                : throw new InputException($"The measurement at index {node} is not finite, but that node is observed.");
        }

        var solver = new KrylovSolver(inversion, cancellationToken);
        var discrepancies = new double[inversion.Curve.Length];
        var errors = inversion.Clean.Exact is null ? null : new double[discrepancies.Length];
        var outcome = solver.Solve(data, delta, discrepancies, errors);
        var solution = ParameterRule.HasSolution(outcome.Status) ? solver.Solution : null;
        return new Reconstruction(outcome, solution, Nodal(data), discrepancies, errors);
    }

    /// <summary>
    /// Adds noise to an exact solution and solves, for many replicates. A replicate's numbers are the same to the last bit however
    /// the replicates are divided among calls and threads.
    /// </summary>
    /// <param name="known">The exact solution, and any source or flux.</param>
    /// <param name="noise">The noise.</param>
    /// <param name="first">The number of the first replicate, from 0.</param>
    /// <param name="count">The number of replicates.</param>
    /// <param name="options">The rule and the constraints; Morozov's principle if omitted.</param>
    /// <param name="cancellationToken">Stops the solves, and leaves the solver usable.</param>
    /// <exception cref="InputException">The noise or the options make no sense for the problem.</exception>
    /// <exception cref="ArithmeticException">Double precision is not enough for the problem.</exception>
    public Simulation Simulate(
        KnownFields known, NoiseOptions noise, int first, int count, SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, int.MaxValue - first);
        return Prepare(known, noise, options, cancellationToken).Simulate(first, count, _bases);
    }

    /// <summary>One replicate of <see cref="Simulate"/>, with its fields.</summary>
    /// <param name="known">The exact solution, and any source or flux.</param>
    /// <param name="noise">The noise.</param>
    /// <param name="replicate">The number of the replicate, from 0.</param>
    /// <param name="options">The rule and the constraints; Morozov's principle if omitted.</param>
    /// <param name="cancellationToken">Stops the solve, and leaves the solver usable.</param>
    public Reconstruction SimulateField(
        KnownFields known, NoiseOptions noise, int replicate, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(replicate);
        var experiment = Prepare(known, noise, options, cancellationToken);
        var (outcomes, discrepancies, errors) = experiment.Simulate(replicate, 1, _bases);
        var solution = experiment.Solution(replicate, outcomes[0]);
        return new Reconstruction(outcomes[0], solution, Nodal(experiment.Data(replicate)), discrepancies, errors);
    }

    internal Inversion Prepare(KnownFields? known, SolveOptions? options, CancellationToken cancellation)
    {
        options ??= new SolveOptions();
        options.Check(hasExact: known?.ExactValues is not null);
        if (known is not null && known.Problem != Problem)
            throw new ArgumentException("The known fields were made for another problem.", nameof(known));
        var clean = known is null ? _nothingKnown : _known.Get(known, _ => new CleanData(_forward, known), cancellation);
        var reported = Find(options.Constraint ?? options.Projector);
        return new Inversion(_forward, Find(options.Projector), reported, clean, options, [.. options.Curve]);

        Projector Find(ProjectorKind kind)
        {
            var choice = new ProjectorChoice(kind, kind is ProjectorKind.Admissible or ProjectorKind.Natural ? options.Modes : 0);
            return _projectors.Get(choice, token => new Projector(_forward, choice, token), cancellation);
        }
    }

    internal Experiment Prepare(KnownFields known, NoiseOptions noise, SolveOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(known);
        ArgumentNullException.ThrowIfNull(noise);
        noise.Check();
        if (known.ExactValues is null)
            throw new InputException("Synthetic data need an exact solution.");
        var correlation = noise is { Model: NoiseModel.Correlated, Length: { } length }
            ? _correlations.Get(new(length), token => new Correlation(_forward, length, token), cancellation)
            : null;
        return new Experiment(Prepare(known, options, cancellation), noise, correlation, cancellation);
    }

    private double[] Nodal(double[] data)
    {
        var values = new double[Problem.Size];
        Array.Fill(values, double.NaN);
        for (var i = 0; i < _forward.ObservedCount; i++)
            values[_forward.Forms.Observed[i]] = data[_forward.FreeCount + i];
        return values;
    }
}
