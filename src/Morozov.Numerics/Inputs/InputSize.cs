using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Inputs;

/// <summary>The counts that decide what an <see cref="InputProblem"/> takes. Finding them factorises nothing.</summary>
/// <param name="Nodes">Of the mesh that is solved, after its halvings.</param>
/// <param name="Dimension">That of the mesh.</param>
/// <param name="Steps">0 in a steady problem.</param>
/// <param name="Halvings">Of the user's mesh.</param>
/// <param name="Places">The sensors, pixels or observed nodes.</param>
/// <param name="Readings">In one frame.</param>
internal sealed record InputSize(double Nodes, int Dimension, int Steps, int Halvings, int Places, int Readings)
{
    public int Tolerances { get; init; }

    public static InputSize Of(InputProblem problem)
    {
        var (mesh, time) = (problem.Equation.Mesh, problem.Equation.Time);
        var space = new P1Space(mesh);
        var halvings = problem.HalvingsOn(space);
        var rows = problem.Observation.Discretise(space, time);
        var nodes = mesh.NodeCount * Math.Pow(2, halvings * mesh.Dimension);
        return new InputSize(nodes, mesh.Dimension, time?.Steps ?? 0, halvings, rows.Places.RowCount, rows.Readings.Count)
        {
            Tolerances = problem.Tolerances.Count,
        };
    }
}
