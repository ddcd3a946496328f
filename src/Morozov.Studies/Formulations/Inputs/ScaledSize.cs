using Morozov.Numerics.Inputs;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>A scenario's counts without its mesh, from those of a like part: a place in k of d dimensions has nodes ∝ N^(k/d).</summary>
internal static class ScaledSize
{
    /// <param name="likeNodes">Those of the mesh on which <paramref name="like"/> was counted, before its halvings.</param>
    public static InputSize Of(Scenario scenario, MeshSize mesh, InputSize like, int likeNodes)
    {
        var time = scenario.Time;
        double NodesAfter(int halvings) => mesh.Nodes == likeNodes && halvings == like.Halvings
            ? like.Nodes
            : DomainBuilder.NodesAfter(scenario, mesh, halvings);
        double Grown(double count, double ratio, int dimension) => count * Math.Pow(ratio, (double)dimension / mesh.Dimension);

        var halvings = InputKeys.Refinements(scenario) ?? InputProblem.UnaskedHalvings(NodesAfter(1), time);
        var nodes = NodesAfter(halvings);
        var size = like with
        {
            Nodes = nodes,
            Time = time,
            Halvings = halvings,
            Unknowns = nodes == like.Nodes ? like.Unknowns : Array.ConvertAll(like.Unknowns, unknown =>
                unknown.Nodes == 1 ? unknown : unknown with { Nodes = Grown(unknown.Nodes, nodes / like.Nodes, unknown.Dimension) }),
        };
        if (scenario.DataFile is not null)
            return size;

        // Synthetic readings are taken at every level, and at every observed node.
        var isOnBoundary = scenario.Has(DomainKeys.Observed) && scenario.Problem != ProblemKind.Laplace;
        var places = scenario.HasSensors ? like.Places
            : (int)Grown(like.Places, (double)mesh.Nodes / likeNodes, mesh.Dimension - (isOnBoundary ? 1 : 0));
        var levels = (time?.Steps ?? 0) + 1;
        return size with { Places = places, Readings = places * levels, Moments = levels };
    }
}
