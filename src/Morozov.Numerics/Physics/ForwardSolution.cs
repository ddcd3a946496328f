using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Equations;

/// <summary>The solution of an equation whose conditions are all given: the truth of a twin experiment.</summary>
public sealed class ForwardSolution
{
    private readonly List<Subdivision> _subdivisions = [];
    private readonly int _coarseNodes;

    /// <summary>Solves the equation.</summary>
    /// <param name="equation">An equation with a condition on the whole outline, and an initial state if it has a time.</param>
    /// <param name="refinements">How often the mesh and the time step are halved first.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArithmeticException">An equation that is not linear has no solution that Newton's method finds.</exception>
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
            equation = equation.On(_subdivisions[^1]) with { Time = equation.Time is { } time ? new(time.End, 2 * time.Steps) : null };
        }

        equation = equation with { Typical = equation.KnownLevel() ?? 0 };
        (Equation, Form) = (equation, new WeakForm(equation, cancellationToken));
        var data = new RightHandSide(Form.Space, equation, cancellationToken) { Upwinding = Form.Upwinding };
        var levels = equation.IsLinear
            ? new Stepper(Form, data.Imposed, equation.Time, substeps: 1, cancellationToken)
                .March(data.Start(), data.ForcingAt, cancellationToken)
            : new NewtonStepper(Form, data.Imposed, equation.Time, 1e-10, cancellationToken).March(data.Start(), data.ForcingAt);
        FineValues = [.. levels.SelectMany(u => u)];
    }

    /// <summary>The equation on the refined mesh.</summary>
    internal Equation Equation { get; }

    internal WeakForm Form { get; }

    /// <summary>The halvings that lead to it.</summary>
    internal IReadOnlyList<Subdivision> Subdivisions => _subdivisions;

    internal double[] FineValues { get; }

    /// <summary>The values at the nodes and time levels of the equation as it was given.</summary>
    public double[] Values() =>
        [.. Coarse([.. FineValues.Chunk(Form.Space.Size)]).SelectMany(level => level.Take(_coarseNodes))];

    /// <summary>Of one item for each fine time level, those at the given levels.</summary>
    internal T[] Coarse<T>(T[] atFineLevels) => [.. atFineLevels.Where((_, level) => level % (1 << _subdivisions.Count) == 0)];
}
