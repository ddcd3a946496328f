using System.Collections.Immutable;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Solving;

/// <summary>A mesh with its observed part: triangles, or the edges of a Cauchy problem.</summary>
public sealed record ObservedMesh(TriangleMesh Mesh, ImmutableArray<int> Triangles, ImmutableArray<Edge> Edges);

/// <summary>One realisation at the nodes. For heat the node index runs fastest, one slice for each of the times.</summary>
/// <param name="Times">Empty for a steady problem.</param>
/// <param name="Solution">Null if the status has no solution.</param>
/// <param name="Data">The noisy data; NaN at nodes that are not observed.</param>
public sealed record ScenarioField(
    ObservedMesh Domain, double[] Times, Outcome Outcome, double[]? Solution, double[]? Exact, double[] Data);
