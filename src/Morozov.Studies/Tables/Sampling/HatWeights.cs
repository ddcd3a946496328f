using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>Finds the observed cell or facet that holds a place, and the values there of its nodes' hat functions.</summary>
internal sealed class HatWeights
{
    private const int FewCandidates = 3;
    private const int MostCandidates = 24;

    /// <summary>A place on the rim of a cell may fall outside it by rounding.</summary>
    private const double Slack = 1e-9;

    private readonly ObservedCells _cells;
    private readonly SimplexMesh _mesh;
    private readonly List<Simplex> _simplices;
    private readonly HashSet<Simplex>? _observedFacets;
    private readonly NearestPlaces _centres;

    public HatWeights(ObservedCells cells)
    {
        (_cells, _mesh) = (cells, cells.Domain.Mesh);

        // The whole outline competes for a place, so that one on the back of a thin wall is not given to the front.
        _observedFacets = cells.Domain.Facets.IsEmpty ? null : [.. cells.Domain.Facets];
        _simplices = _observedFacets is null ? [.. cells.Domain.Cells.Select(cell => _mesh.Cells[cell])] : [.. _mesh.Outline];
        _centres = new NearestPlaces(_simplices.ConvertAll(_mesh.Centre));
    }

    /// <summary>Null if the place is not in the observed set.</summary>
    /// <returns>Weights on the ranks of the observed nodes, and the height of the place above its facet in lengths of an edge.</returns>
    public (Stencil Weights, double Height)? At(Position place)
    {
        var found = (_observedFacets is null ? Holder(place, FewCandidates) : null) ?? Holder(place, MostCandidates);
        if (found is not var (simplex, weights, height) || _observedFacets?.Contains(simplex) == false)
            return null;
        return (new([.. weights.Select((weight, corner) => (Array.BinarySearch(_cells.Nodes, simplex[corner]), weight))]), height);
    }

    /// <summary>Whether a place is in the observed set, or on its rim, where another facet may be as near.</summary>
    public bool Holds(Position place) => At(place) is not null || _centres.Nearest(place, MostCandidates).Exists(near =>
        _observedFacets?.Contains(_simplices[near.Index]) == true && Project(_simplices[near.Index], place) is var (weights, height, size)
        && weights.Min() >= -Slack && height <= Slack * size);

    private (Simplex Simplex, double[] Weights, double Height)? Holder(Position place, int candidates)
    {
        (Simplex, double[], double)? best = null;
        var least = double.PositiveInfinity;
        foreach (var (index, _) in _centres.Nearest(place, candidates))
        {
            var (weights, height, size) = Project(_simplices[index], place);
            if (weights.Min() < -Slack || height >= least)
                continue;
            if (_observedFacets is null)
                return (_simplices[index], weights, 0);
            if (height <= SurfaceInterpolation.OnFacet * size)
                (best, least) = ((_simplices[index], weights, height / size), height);
        }

        return best;
    }

    /// <summary>The barycentric coordinates of the foot of a place, its height above the simplex, and the length of an edge.</summary>
    private (double[] Weights, double Height, double Size) Project(Simplex simplex, Position place)
    {
        Position Edge(int corner) => _mesh.Nodes[simplex[corner]] - _mesh.Nodes[simplex[0]];
        var step = place - _mesh.Nodes[simplex[0]];
        if (simplex.Count == 1)
            return ([1], step.Length, double.Epsilon);
        if (simplex.Count == 2)
        {
            var share = step.Dot(Edge(1)) / Edge(1).Dot(Edge(1));
            return ([1 - share, share], (step - (share * Edge(1))).Length, Edge(1).Length);
        }

        // Cramer's rule, with a triangle's normal for the third edge.
        var (a, b) = (Edge(1), Edge(2));
        var c = simplex.Count == 4 ? Edge(3) : a.Cross(b);
        var volume = a.Cross(b).Dot(c);
        var (u, v, w) = (step.Cross(b).Dot(c) / volume, a.Cross(step).Dot(c) / volume, a.Cross(b).Dot(step) / volume);
        return simplex.Count == 4 ? ([1 - u - v - w, u, v, w], 0, a.Length) : ([1 - u - v, u, v], Math.Abs(w) * c.Length, a.Length);
    }
}
