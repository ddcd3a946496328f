using System.Collections.Immutable;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>
/// The solution of an equation whose conditions are all given: the truth of a twin experiment. Time is stepped by TR-BDF2,
/// which is of second order, in fluxes too, and damps a jump at t = 0 where Crank-Nicolson's scheme would ring.
/// </summary>
public sealed class ForwardSolution
{
    /// <summary>The trapezoidal stage covers this share of a step, which gives both stages the matrix ∫ρuv + ½γΔt a(u, v).</summary>
    private static readonly double Gamma = 2 - Math.Sqrt(2);

    private readonly List<Subdivision> _subdivisions = [];
    private readonly int _coarseNodes;

    /// <summary>Solves the equation.</summary>
    /// <param name="equation">An equation with a condition on the whole outline, and an initial state if it has a time.</param>
    /// <param name="refinements">How often the mesh and the time step are halved first.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="InputException">A condition is missing, or the conditions do not determine one solution.</exception>
    public ForwardSolution(Equation equation, int refinements = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(equation);
        ArgumentOutOfRangeException.ThrowIfNegative(refinements);
        if (!equation.UnknownFacets().IsEmpty || equation is { Time: not null, Initial: null })
            throw new InputException("A forward solution needs a condition on the whole boundary, and in time an initial state.");
        _coarseNodes = equation.Mesh.NodeCount;
        while (_subdivisions.Count < refinements)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _subdivisions.Add(new Subdivision(equation.Mesh));
            equation = equation.On(_subdivisions[^1]);
        }

        (Equation, Form) = (equation, new WeakForm(equation, cancellationToken));
        var data = new RightHandSide(Form.Space, equation, cancellationToken);
        FineValues = equation.Time is { } time
            ? March(time, data, cancellationToken)
            : new DirichletSystem(Form.Space, Form.Matrix, data.ValuesAt(0), cancellationToken).Solve(data.At(0), data.ValuesAt(0));
    }

    /// <summary>The equation on the refined mesh.</summary>
    internal Equation Equation { get; }

    internal WeakForm Form { get; }

    internal double[] FineValues { get; }

    /// <summary>The values at the nodes and time levels of the equation as it was given.</summary>
    public double[] Values() =>
        [.. Coarse([.. FineValues.Chunk(Form.Space.Size)]).SelectMany(level => level.Take(_coarseNodes))];

    /// <summary>Of one item for each fine time level, those at the given levels.</summary>
    internal T[] Coarse<T>(T[] atFineLevels) => [.. atFineLevels.Where((_, level) => level % (1 << _subdivisions.Count) == 0)];

    /// <summary>Some cells or facets of the given mesh, on the refined one.</summary>
    internal ImmutableArray<Simplex> Fine(ImmutableArray<Simplex> simplices) =>
        _subdivisions.Aggregate(simplices, (coarse, subdivision) => subdivision.Children(coarse));

    private double[] March(TimeGrid time, RightHandSide data, CancellationToken cancellation)
    {
        var (size, levels, values, weight) = (Form.Space.Size, time.Times(), data.Values(), Gamma * time.Step / 2);
        var system = new DirichletSystem(Form.Space, Form.Storage.Plus(Form.Matrix, weight), data.ValuesAt(0), cancellation);
        var explicitHalf = Form.Storage.Plus(Form.Matrix, -weight);
        for (var step = 0; step < time.Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var start = values.AsSpan(step * size, size).ToArray();
            var trapezoid = explicitHalf.Times(start);
            Vectors.AddScaled(trapezoid, weight, data.At(levels[step]));
            var stage = Stage(trapezoid, levels[step] + (Gamma * time.Step));
            double[] history =
                [.. start.Zip(stage, (first, second) => (second - (Math.Pow(1 - Gamma, 2) * first)) / (Gamma * (2 - Gamma)))];
            Stage(Form.Storage.Times(history), levels[step + 1]).CopyTo(values, (step + 1) * size);
        }

        return values;

        double[] Stage(double[] load, double at)
        {
            Vectors.AddScaled(load, weight, data.At(at));
            return system.Solve(load, data.ValuesAt(at));
        }
    }
}
