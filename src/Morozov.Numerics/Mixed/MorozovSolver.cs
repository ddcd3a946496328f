using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics;

/// <summary>
/// A <see cref="TikhonovSolver"/> for one of the paper's problems, with nodal vectors for data. It may be used from many threads at
/// once, and works on the calling thread only.
/// </summary>
public sealed class MorozovSolver
{
    /// <summary>Prepares to solve <paramref name="problem"/>. Most of the work is left to the first solve that needs it.</summary>
    public MorozovSolver(AssimilationProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        (Problem, Core) = (problem, new TikhonovSolver(problem.Model.Discretisation, cancellationToken));
    }

    /// <summary>The problem that this solves.</summary>
    public AssimilationProblem Problem { get; }

    /// <summary>The bytes held between calls. The figure grows, within bounds, as solves build what they need.</summary>
    public long MemoryBytes => Core.MemoryBytes;

    internal TikhonovSolver Core { get; }

    /// <summary>About the most bytes that a solver and one solve on it will need, before any mesh is built.</summary>
    /// <param name="nodes">The nodes of the mesh.</param>
    /// <param name="steps">The time steps; 0 for a steady problem.</param>
    /// <param name="modes">The modes of the projector, if it has any.</param>
    public static long EstimateBytes(int nodes, int steps = 0, int modes = 0) =>
        TikhonovSolver.EstimateBytes(new ProblemSize(nodes, 2, steps, modes));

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
        var measurement = new Measurement(Problem.Model.ReadingsAtNodes(measurements), delta) { IsChecked = false };
        return Core.Reconstruct(measurement, options, known is null ? null : ValuesOf(known), cancellationToken);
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
        CancellationToken cancellationToken = default) => Core.Simulate(ValuesOf(known), noise, first, count, options, cancellationToken);

    /// <summary>One replicate of <see cref="Simulate"/>, with its fields.</summary>
    /// <param name="known">The exact solution, and any source or flux.</param>
    /// <param name="noise">The noise.</param>
    /// <param name="replicate">The number of the replicate, from 0.</param>
    /// <param name="options">The rule and the constraints; Morozov's principle if omitted.</param>
    /// <param name="cancellationToken">Stops the solve, and leaves the solver usable.</param>
    internal Reconstruction SimulateField(
        KnownFields known, NoiseOptions noise, int replicate, SolveOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Core.SimulateField(ValuesOf(known), noise, replicate, options, cancellationToken);

    private KnownValues ValuesOf(KnownFields known)
    {
        ArgumentNullException.ThrowIfNull(known);
        return known.Problem == Problem
            ? known.Values
            : throw new ArgumentException("The known fields were made for another problem.", nameof(known));
    }
}
