using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// A problem with all its unknowns listed. It assembles that, or one like it, on the user's mesh after any number of halvings.
/// </summary>
internal sealed class DiscretePart
{
    /// <summary>Fields are marched in at least so many steps, and small ones in up to so many from one level to the next.</summary>
    private const int LeastSteps = 96, MostSubsteps = 4;
    private const double SubstepWork = 5e5;

    private readonly ConditionalWeakTable<SimplexMesh, Subdivision> _subdivisions = [];

    public DiscretePart(InputProblem problem)
    {
        var (equation, steps) = (problem.Equation, problem.Equation.Time?.Steps ?? 0);
        (Space, Problem) = (equation.Space(), problem with { Unknowns = Unknown.Complete(equation, problem.Unknowns) });
        Unknown.Check(equation, Problem.Unknowns, hasNumbers: problem.Numbers.Count > 0);
        Rows = problem.Observation.Discretise(Space, equation.Time);
        var conductivity = equation.Conductivity.Given(equation.Mesh.Centre(equation.Mesh.Cells[0]), equation.KnownLevel() ?? 0, cell: 0);
        Conductance = (double.IsNormal(conductivity) ? Math.Abs(conductivity) : 1) / (equation.Unit * equation.Mesh.LongestSide);
        Halvings = problem.Halvings;
        Substeps = SubstepsOf(Subdivision.NodesAfter(equation.Mesh, Halvings), steps);
    }

    /// <summary>On the user's mesh.</summary>
    public InputProblem Problem { get; }

    /// <summary>The user's mesh.</summary>
    public P1Space Space { get; }

    /// <summary>The readings on it.</summary>
    public ReadingRows Rows { get; }

    /// <summary>
    /// A transfer coefficient of the size that conduction gives. All models share it, since their probes are subtracted from each other.
    /// </summary>
    public double Conductance { get; }

    public int Halvings { get; }

    public int Substeps { get; }

    public int Levels => (Problem.Equation.Time?.Steps ?? 0) + 1;

    /// <summary>The steps from one level to the next, for a mesh of so many nodes.</summary>
    public static int SubstepsOf(double nodes, int steps) =>
        steps == 0 ? 1 : Math.Max((LeastSteps + steps - 1) / steps, (int)Math.Clamp(SubstepWork / nodes / steps, 1, MostSubsteps));

    /// <summary>The problem at other values of its numbers.</summary>
    public InputProblem Pose(IReadOnlyList<double> numbers) =>
        numbers.Count == 0 ? Problem : Problem.Pose!(numbers) with { Unknowns = Problem.Unknowns, Numbers = Problem.Numbers };

    /// <param name="problem">One whose mesh has the same cells, and whose readings have the same times.</param>
    /// <param name="halvings">Of its mesh.</param>
    /// <param name="cancellation">Stops the assembly.</param>
    public ForwardModel Assemble(InputProblem problem, int halvings, CancellationToken cancellation)
    {
        SolveHost.Report("assembling");
        var (mesh, isOwn) = (problem.Equation.Mesh, problem.Observation == Problem.Observation && problem.Equation.Mesh == Space.Mesh);
        var rows = isOwn ? Rows.Places : problem.Observation.Discretise(problem.Equation.Space(), problem.Equation.Time).Places;
        for (var k = 0; k < halvings; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem = problem.On(Halving(problem.Equation.Mesh));
        }

        // A finer mesh is read at the places to which the user's has moved the sensors.
        Position Place(int row) =>
            rows.Entries(row).Aggregate(default(Position), (sum, k) => sum + (rows.Values[k] * mesh.Nodes[rows.Columns[k]]));
        var sensors = halvings == 0
            ? rows
            : new PointObservation(Array.ConvertAll(Indices.All(rows.RowCount), Place)).Places(problem.Equation.Mesh, isChecked: true);
        var model = new ForwardModel(problem, sensors, Substeps, Conductance, cancellation);
        return Array.FindIndex(model.Inputs, map => map.Nodes.Length == 0) is >= 0 and var bare
            ? throw new InputException(
                $"The unknown '{problem.Unknowns[bare].Name}' has no node whose value is not given. Refine the mesh there.")
            : model;
    }

    /// <summary>A field of a finer mesh on the user's.</summary>
    public double[] OnUsersMesh(double[] field) => ForwardModel.Restrict(field, Levels, Space.Size);

    /// <summary>
    /// The unknowns' values on a model with one more halving. A new node has the mean of its edge's ends that the unknown has.
    /// </summary>
    public DenseMatrix[] Prolong(DenseMatrix[] inputs, ForwardModel coarse, ForwardModel fine)
    {
        var (parents, size) = (Halving(coarse.Space.Mesh).Parents, coarse.Space.Size);
        return [.. fine.Inputs.Select((map, k) =>
        {
            var (places, weights) = (Indices.Positions(coarse.Inputs[k].Nodes, size),
                new SparseBuilder(map.Nodes.Length, inputs[k].Columns, 2 * map.Nodes.Length));
            foreach (var (row, node) in map.Nodes.Index())
            {
                int[] ends = node < size ? [node] : [parents[node - size].First, parents[node - size].Second];
                var own = ends.Select(end => places[end]).Where(place => place >= 0).DefaultIfEmpty().ToList();
                own.ForEach(place => weights.Add(row, place, 1.0 / own.Count));
            }

            return weights.Build().Times(inputs[k].Transpose()).Transpose();
        })];
    }

    private Subdivision Halving(SimplexMesh mesh) => _subdivisions.GetValue(mesh, coarse => new Subdivision(coarse));
}
