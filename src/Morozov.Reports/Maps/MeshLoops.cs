using Morozov.Numerics.Meshes;

namespace Morozov.Reports.Maps;

/// <summary>An edge with the set that it bounds on its left.</summary>
internal readonly record struct Side(int From, int To);

/// <summary>The borders of sets of triangles, as closed loops.</summary>
internal static class MeshLoops
{
    public static IEnumerable<Side> SidesOf(TriangleMesh mesh, int triangle)
    {
        var (a, b, c) = (mesh.Corners[3 * triangle], mesh.Corners[(3 * triangle) + 1], mesh.Corners[(3 * triangle) + 2]);
        return [new(a, b), new(b, c), new(c, a)];
    }

    /// <summary>The sides that no other triangle of the set shares.</summary>
    public static List<Side> Border(TriangleMesh mesh, IEnumerable<int> triangles)
    {
        var sides = new HashSet<Side>();
        foreach (var side in triangles.SelectMany(triangle => SidesOf(mesh, triangle)))
        {
            if (!sides.Remove(new Side(side.To, side.From)))
                sides.Add(side);
        }

        return [.. sides];
    }

    /// <summary>
    /// Joins steps end to start. Where as many leave each point as reach it, every chain closes, and ends on its first
    /// point.
    /// </summary>
    public static List<List<T>> Chain<T>(IReadOnlyList<(T From, T To)> steps) where T : notnull
    {
        var onward = new Dictionary<T, Stack<T>>();
        foreach (var (from, to) in steps)
        {
            if (!onward.TryGetValue(from, out var targets))
                onward[from] = targets = new Stack<T>(1);
            targets.Push(to);
        }

        var chains = new List<List<T>>();
        foreach (var (start, _) in steps)
        {
            List<T> chain = [start];
            while (onward.TryGetValue(chain[^1], out var targets) && targets.TryPop(out var next))
                chain.Add(next);
            if (chain.Count > 1)
                chains.Add(chain);
        }

        return chains;
    }
}
