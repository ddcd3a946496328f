using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>Values of the unknowns and of the numbers, on the mesh before its last halving, with their forward solve.</summary>
/// <param name="Part">The problem.</param>
/// <param name="Typical">A value that u takes.</param>
/// <param name="Coordinates">Those of the numbers.</param>
/// <param name="Model">The problem at them.</param>
/// <param name="Inputs">The nodal values of each unknown.</param>
/// <param name="Substeps">The steps of the solve from one level to the next.</param>
internal sealed record Iterate(
    DiscretePart Part, double Typical, double[] Coordinates, ForwardModel Model, DenseMatrix[] Inputs, int Substeps)
{
    /// <summary>Set by <see cref="Solved"/>.</summary>
    public Trace Trace { get; private init; } = new([], [], []);

    /// <summary>On the user's mesh.</summary>
    public InputProblem Problem => Pose(Part, Typical, Coordinates);

    /// <summary>The numbers at their starts, no flux or source, and values at the typical one.</summary>
    public static Iterate Start(DiscretePart part, double typical, CancellationToken cancellation)
    {
        var coordinates = new double[part.Problem.Numbers.Count];
        var model = part.Assemble(Pose(part, typical, coordinates), Math.Max(0, part.Halvings - 1), cancellation);
        var inputs = model.NoInputs();
        foreach (var (values, map) in inputs.Zip(model.Inputs))
            Array.ForEach(Indices.All(values.Rows), level => values[level].Fill(map.Start.Values.Length > 0 ? typical : 0));
        return new Iterate(part, typical, coordinates, model, inputs, part.Substeps);
    }

    public Iterate Solved(CancellationToken cancellation) => this with { Trace = March(Trace.Tolerance, cancellation) };

    public Trace March(double tolerance, CancellationToken cancellation) =>
        Trace.Of(Model, Part.Rows.Readings, Inputs, Substeps, tolerance, cancellation);

    /// <summary>The same inputs in a problem like this one, after so many halvings.</summary>
    public Iterate In(InputProblem problem, int halvings, CancellationToken cancellation) => this with
    {
        Model = Part.Assemble(problem with { Equation = problem.Equation with { Typical = Typical } }, halvings, cancellation),
    };

    public Iterate Moved(int number, double step, CancellationToken cancellation) =>
        At([.. Coordinates.Select((coordinate, j) => j == number ? coordinate + step : coordinate)], cancellation);

    /// <summary>Plus a share of a change, whose last matrix is that of the numbers' coordinates.</summary>
    public Iterate Plus(double share, DenseMatrix[] change, CancellationToken cancellation) =>
        At(Vectors.Mix(1, Coordinates, share, change[^1][0]), cancellation) with
        {
            Inputs = [.. Inputs.Select((values, k) => values.Scaled(1).Add(change[k], share))],
        };

    /// <summary>The change that leads to an estimate, which has the unknowns' values and the numbers' steps.</summary>
    public DenseMatrix[] Toward(DenseMatrix[] estimate) =>
        [.. Inputs.Select((values, k) => estimate[k].Scaled(1).Add(values, -1)), estimate[^1]];

    private static InputProblem Pose(DiscretePart part, double typical, double[] coordinates)
    {
        var problem = part.Pose([.. part.Problem.Numbers.Zip(coordinates, (number, coordinate) => number.At(coordinate))]);
        return problem with { Equation = problem.Equation with { Typical = typical } };
    }

    private Iterate At(double[] coordinates, CancellationToken cancellation) => coordinates.Length == 0
        ? this
        : In(Pose(Part, Typical, coordinates), Math.Max(0, Part.Halvings - 1), cancellation) with { Coordinates = coordinates };
}
