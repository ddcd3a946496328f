using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Inputs;

/// <summary>A problem on the mesh that is solved, which is the user's after its halvings, and the models that it is compared with.</summary>
internal sealed class DiscretePart
{
    /// <summary>Fields are marched in at least so many steps, and small ones in up to so many from one level to the next.</summary>
    private const int LeastSteps = 128, MostSubsteps = 4;
    private const double SubstepWork = 5e5;

    public DiscretePart(InputProblem problem, CancellationToken cancellation)
    {
        SolveHost.Report("assembling");
        var (equation, mesh) = (problem.Equation, problem.Equation.Mesh);
        Problem = problem with { Unknowns = Unknown.Complete(equation, problem.Unknowns) };
        Unknown.Check(equation, Problem.Unknowns);
        Space = equation.Space();
        Rows = problem.Observation.Discretise(Space, equation.Time);

        var halvings = problem.HalvingsOn(Space);
        List<InputProblem> meshes = [Problem];
        while (meshes.Count <= halvings)
        {
            cancellation.ThrowIfCancellationRequested();
            meshes.Add(meshes[^1].On(new Subdivision(meshes[^1].Equation.Mesh)));
        }

        var substeps = Substeps(meshes[^1].Equation.Mesh.NodeCount, equation.Time?.Steps ?? 0);
        ForwardModel Assemble(InputProblem on) => new(on, PlacesOn(on.Equation.Mesh), substeps, cancellation);
        Model = Assemble(meshes[^1]);
        Errors = new ModelErrors(Model, halvings > 0 ? Assemble(meshes[^2]) : null, Rows.Timing, cancellation);
        if (Array.FindIndex(Model.Inputs, map => map.Nodes.Length == 0) is >= 0 and var bare)
            throw new InputException($"The unknown '{Problem.Unknowns[bare].Name}' has no node whose value is not already given. Refine the mesh there.");
        Priors = [.. Problem.Unknowns.Zip(Model.Inputs, (unknown, map) => new UnknownPrior(unknown, map.Nodes, Model.Space, equation.Time))];
    }

    /// <summary>On the user's mesh, with all its unknowns listed.</summary>
    public InputProblem Problem { get; }

    /// <summary>The user's mesh.</summary>
    public P1Space Space { get; }

    /// <summary>The readings on it.</summary>
    public ReadingRows Rows { get; }

    public ForwardModel Model { get; }

    public ModelErrors Errors { get; }

    public UnknownPrior[] Priors { get; }

    public long Bytes => Space.Bytes + Model.Bytes + Errors.Bytes + Rows.Timing.Bytes;

    /// <summary>The steps from one level to the next, for a mesh of so many nodes.</summary>
    public static int Substeps(double nodes, int steps) =>
        steps == 0 ? 1 : Math.Max((LeastSteps + steps - 1) / steps, (int)Math.Clamp(SubstepWork / nodes / steps, 1, MostSubsteps));

    /// <summary>A field of the solved mesh on the user's.</summary>
    public double[] OnUsersMesh(double[] field) => ForwardModel.Restrict(field, Model.Levels, Space.Size);

    /// <summary>The sensors' rows on a finer mesh, at the places to which the user's has moved them.</summary>
    private SparseMatrix PlacesOn(SimplexMesh finer)
    {
        if (finer == Space.Mesh)
            return Rows.Places;
        var (rows, nodes) = (Rows.Places, Space.Mesh.Nodes);
        return new PointObservation(Array.ConvertAll(Indices.All(rows.RowCount), row =>
            rows.Entries(row).Aggregate(default(Position), (sum, k) => sum + (rows.Values[k] * nodes[rows.Columns[k]])))).Places(finer, isChecked: true);
    }
}
