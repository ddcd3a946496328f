using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Equations;

/// <summary>An equation's data, in its own units: the load ℓ(v) = ∫ sv + ∫_Γ qv + ∫_Γ hav, and the values that are imposed.</summary>
internal sealed class RightHandSide(P1Space space, Equation equation, CancellationToken cancellation)
{
    private readonly double[] _levels = TimeGrid.LevelsOf(equation.Time);
    private Forcing? _steadyForcing;

    /// <summary>The form's <see cref="WeakForm.Upwinding"/>, by which a source is tested too.</summary>
    public SparseMatrix? Upwinding { get; init; }

    /// <summary>The nodes at which u is given, ascending.</summary>
    public int[] Imposed => field ??= space.NodesOf(equation.Conditions.OfType<ValueCondition>().SelectMany(value => value.Facets));

    /// <summary>Whether the forcing is the same at all times.</summary>
    public bool IsSteady { get; } = equation.Source?.IsSteady != false && equation.Conditions.All(condition => condition.Data.IsSteady);

    /// <summary>ℓ(v) and the imposed values at one time. They must not be changed.</summary>
    public Forcing ForcingAt(double time)
    {
        if (_steadyForcing is { } steady)
            return steady;
        var load = OnBoundary(equation.Conditions, time);
        if (equation.Source is { } source)
            Vectors.AddScaled(load, 1, InCells(source, time));
        var forcing = new Forcing(load, Imposed.Length == 0 ? null : ValuesAt(time, new double[space.Size]));
        return IsSteady ? (_steadyForcing = forcing).Value : forcing;
    }

    /// <summary>
    /// u at t = 0: the imposed values, and elsewhere the initial state, or 0 with none. A steady u starts at its typical value.
    /// </summary>
    public double[] Start() =>
        ValuesAt(0, space.Interpolate(Checked(equation.Time is null ? equation.Typical : equation.Initial ?? 0, "initial state"), [0]));

    /// <summary>∫ ℓ(v) dt for every unknown's basis function v.</summary>
    public double[] Load()
    {
        var load = LoadOf(equation.Conditions);
        if (equation.Source is { } source)
            Vectors.AddScaled(load, 1, equation.Time is null || source.IsSteady ? OverTime(_ => Steady(source)) : ByGauss(source));
        return load;
    }

    /// <summary>The share of <see cref="Load"/> that some conditions make.</summary>
    public double[] LoadOf(IReadOnlyList<BoundaryCondition> conditions) => OverTime(time => OnBoundary(conditions, time));

    /// <summary>The imposed values at every level, with the initial state if it is known; NaN elsewhere.</summary>
    public double[] Values() => [.. _levels.SelectMany(time => time == 0 && equation is { Time: not null, Initial: not null }
        ? Start()
        : ValuesAt(time, [.. Enumerable.Repeat(double.NaN, space.Size)]))];

    /// <summary>The load of some conditions at one time.</summary>
    public double[] OnBoundary(IReadOnlyList<BoundaryCondition> conditions, double time)
    {
        var load = new double[space.Size];
        foreach (var condition in conditions.OfType<FluxCondition>())
            Quadrature.AddLoad(space, condition.Facets, Checked(condition.Flux, "flux"), time, null, load);
        foreach (var condition in conditions.OfType<TransferCondition>())
        {
            var transfer = condition.ByFacet(space, cancellation);
            Quadrature.AddLoad(space, condition.Facets, Checked(condition.Ambient, "ambient value"), time, transfer, load);
        }

        return load;
    }

    /// <summary>Writes the value conditions over a nodal vector.</summary>
    private double[] ValuesAt(double time, double[] values)
    {
        foreach (var condition in equation.Conditions.OfType<ValueCondition>())
        {
            var value = Checked(condition.Value, "boundary value");
            foreach (var node in space.NodesOf(condition.Facets))
                values[node] = value.At(space.Mesh.Nodes[node], time);
        }

        return values;
    }

    private double[]? SteadySource { get; set; }

    private Field Checked(Field field, string name) => field.Checked(name, space.Dimension, cancellation);

    private double[] Steady(Field source) => SteadySource ??= Integrate(source, 0);

    private double[] InCells(Field source, double time) => source.IsSteady ? Steady(source) : Integrate(source, time);

    private double[] Integrate(Field source, double time)
    {
        var load = new double[space.Size];
        Quadrature.AddLoad(space, space.Mesh.Cells, Checked(source, "source"), time, null, load);
        if (Upwinding is not null)
        {
            var (mesh, values) = (space.Mesh, Checked(source, "source"));
            Vectors.AddScaled(load, 1, Upwinding.Times([.. mesh.Cells.Select((cell, i) => values.At(mesh.Centre(cell), time, i))]));
        }

        return load;
    }

    /// <summary>The integral of a load that is linear between the levels.</summary>
    private double[] OverTime(Func<double, double[]> loadAt)
    {
        double[] atLevels = [.. _levels.SelectMany(loadAt)];
        return equation.Time is { } time ? TimeGrid.Integrate(time, SparseMatrix.Identity(space.Size)).Times(atLevels) : atLevels;
    }

    private double[] ByGauss(Field source)
    {
        var load = new double[space.Size * _levels.Length];
        for (var step = 0; step + 1 < _levels.Length; step++)
        {
            foreach (var share in Quadrature.GaussPoints)
            {
                var inSpace = Integrate(source, double.Lerp(_levels[step], _levels[step + 1], share));
                var weight = (_levels[step + 1] - _levels[step]) / 2;
                Vectors.AddScaled(load.AsSpan(step * space.Size, space.Size), (1 - share) * weight, inSpace);
                Vectors.AddScaled(load.AsSpan((step + 1) * space.Size, space.Size), share * weight, inSpace);
            }
        }

        return load;
    }
}
