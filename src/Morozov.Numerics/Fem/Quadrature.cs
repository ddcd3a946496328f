using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>
/// Linear forms ∫ f v. A simplex has one point near each corner, with equal weights, which is exact for quadratics and never
/// touches a corner, where f may jump.
/// </summary>
internal static class Quadrature
{
    /// <summary>The barycentric coordinate of a point toward its own corner, by the number of corners.</summary>
    private static ReadOnlySpan<double> OwnShare => [0, 1, 0.7886751345948129, 2.0 / 3, 0.5854101966249685];

    /// <summary>The two-point rule on (0, 1).</summary>
    public static ReadOnlySpan<double> GaussPoints => [0.21132486540518713, 0.7886751345948129];

    /// <summary>load += ∫ w f v over some cells or facets, where f and w see each simplex's index.</summary>
    public static void AddLoad(P1Space space, IReadOnlyList<Simplex> simplices, Field f, double time, double[]? weight, Span<double> load)
    {
        var nodes = space.Mesh.Nodes;
        for (var index = 0; index < simplices.Count; index++)
        {
            var simplex = simplices[index];
            var (k, centre) = (simplex.Count, space.Mesh.Centre(simplex));
            var other = k == 1 ? 0 : (1 - OwnShare[k]) / (k - 1);
            var scale = (weight?[index] ?? 1) * space.FlatMeasure(simplex) / k;
            for (var point = 0; point < k; point++)
            {
                var value = scale * f.At(centre + ((OwnShare[k] - other) * (nodes[simplex[point]] - centre)), time, index);
                if (space.IsRevolved)
                    value *= double.Lerp(space.MeanGirth(simplex), space.Girth(simplex, point), OwnShare[k] - other);
                for (var corner = 0; corner < k; corner++)
                    load[simplex[corner]] += (corner == point ? OwnShare[k] : other) * value;
            }
        }
    }

    /// <summary>∫ v over some cells or facets, for each basis function v.</summary>
    public static double[] Weights(P1Space space, IReadOnlyList<Simplex> simplices)
    {
        var weights = new double[space.Size];
        AddLoad(space, simplices, 1, 0, null, weights);
        return weights;
    }
}
