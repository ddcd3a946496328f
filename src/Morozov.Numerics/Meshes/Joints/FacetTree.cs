using System.Numerics;

namespace Morozov.Numerics.Meshes.Joints;

/// <summary>A box with sides along the axes.</summary>
internal readonly record struct Bounds(Position Low, Position High)
{
    public static Bounds Of(SimplexMesh mesh, Simplex simplex)
    {
        var bounds = new Bounds(mesh.Nodes[simplex[0]], mesh.Nodes[simplex[0]]);
        for (var corner = simplex.Count - 1; corner > 0; corner--)
            bounds = bounds.With(new Bounds(mesh.Nodes[simplex[corner]], mesh.Nodes[simplex[corner]]));
        return bounds;
    }

    public Bounds With(in Bounds other) => new(
        new(double.MinNative(Low.X, other.Low.X), double.MinNative(Low.Y, other.Low.Y), double.MinNative(Low.Z, other.Low.Z)),
        new(double.MaxNative(High.X, other.High.X), double.MaxNative(High.Y, other.High.Y), double.MaxNative(High.Z, other.High.Z)));

    public Bounds Widened(double margin) => new(Low - new Position(margin, margin, margin), High + new Position(margin, margin, margin));

    public bool Meets(in Bounds other) =>
        Low.X <= other.High.X && other.Low.X <= High.X && Low.Y <= other.High.Y && other.Low.Y <= High.Y
        && Low.Z <= other.High.Z && other.Low.Z <= High.Z;
}

/// <summary>Nested boxes round the facets of a mesh's outline, halved along a Morton curve.</summary>
internal sealed class FacetTree
{
    private const int BitsPerAxis = 21;

    /// <summary>After so many boxes a cell must be long and slanted, and its sides are worth testing too.</summary>
    private const int CheapBoxes = 200;

    /// <summary>Depth first. A leaf has a facet, and End is the first box after its own subtree.</summary>
    private readonly (Bounds Bounds, int Facet, int End)[] _boxes;
    private int _count;

    public FacetTree(SimplexMesh mesh, double margin)
    {
        var scale = ((1 << BitsPerAxis) - 1) / mesh.LongestSide;
        var codes = mesh.Outline.Select(facet => Code(scale * (mesh.Centre(facet) - mesh.Low))).ToArray();
        int[] facets = [.. Enumerable.Range(0, codes.Length)];
        Array.Sort(codes, facets);
        _boxes = new (Bounds, int, int)[(2 * facets.Length) - 1];
        Add(0, facets.Length);

        Bounds Add(int first, int end)
        {
            var index = _count++;
            var middle = end - first == 1 ? end : first + Cut(codes.AsSpan(first..end));
            var bounds = middle == end
                ? Bounds.Of(mesh, mesh.Outline[facets[first]]).Widened(margin)
                : Add(first, middle).With(Add(middle, end));
            _boxes[index] = (bounds, middle == end ? facets[first] : -1, _count);
            return bounds;
        }
    }

    /// <summary>Lists the facets that may reach a cell, by their indices in the outline.</summary>
    public void FindNear(in Bounds bounds, CellSides cell, List<int> facets)
    {
        facets.Clear();
        for (int index = 0, tried = 0; index < _boxes.Length; tried++)
        {
            ref readonly var box = ref _boxes[index];
            var isNear = box.Bounds.Meets(bounds) && (tried < CheapBoxes || cell.MayMeet(box.Bounds));
            if (isNear && box.Facet >= 0)
                facets.Add(box.Facet);
            index = isNear ? index + 1 : box.End;
        }
    }

    private static ulong Code(Position place)
    {
        var (x, y, z, code) = ((ulong)place.X, (ulong)place.Y, (ulong)place.Z, 0UL);
        for (var bit = BitsPerAxis - 1; bit >= 0; bit--)
            code = (code << 3) | ((x >> bit & 1) << 2) | ((y >> bit & 1) << 1) | (z >> bit & 1);
        return code;
    }

    /// <summary>Where the highest bit that differs turns to 1.</summary>
    private static int Cut(ReadOnlySpan<ulong> codes)
    {
        if (codes[0] == codes[^1])
            return codes.Length / 2;
        var (bit, low, high) = (BitOperations.Log2(codes[0] ^ codes[^1]), 0, codes.Length - 1);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = (codes[middle] >> bit & 1) == 0 ? (middle, high) : (low, middle);
        }

        return high;
    }
}
