namespace Morozov.Numerics.Algebra;

/// <summary>Lists of indices: subsets and orders of unknowns.</summary>
internal static class Indices
{
    public static int[] All(int count)
    {
        var indices = new int[count];
        for (var i = 0; i < count; i++)
            indices[i] = i;
        return indices;
    }

    /// <summary>The indices at which <paramref name="flags"/> is <paramref name="value"/>.</summary>
    public static int[] Where(bool[] flags, bool value)
    {
        var indices = new List<int>();
        for (var i = 0; i < flags.Length; i++)
        {
            if (flags[i] == value)
                indices.Add(i);
        }

        return indices.ToArray();
    }

    /// <summary>For each index below <paramref name="count"/>, its place in <paramref name="subset"/>, or −1.</summary>
    public static int[] Positions(int[] subset, int count)
    {
        var positions = new int[count];
        for (var i = 0; i < count; i++)
            positions[i] = -1;
        for (var i = 0; i < subset.Length; i++)
            positions[subset[i]] = i;
        return positions;
    }

    /// <summary>The places in a list of nodes, sorted as an order of all nodes has them. Repeats of a node keep their order.</summary>
    public static int[] Following(int[] order, int[] nodes)
    {
        var (rank, starts, places) = (Positions(order, order.Length), new int[order.Length + 1], new int[nodes.Length]);
        foreach (var node in nodes)
            starts[rank[node] + 1]++;
        for (var i = 0; i < order.Length; i++)
            starts[i + 1] += starts[i];
        for (var i = 0; i < nodes.Length; i++)
            places[starts[rank[nodes[i]]]++] = i;
        return places;
    }

    /// <summary>The places in <paramref name="subset"/> of those of <paramref name="items"/> that are in it, in the items' order.</summary>
    public static int[] Within(int[] items, int[] subset, int count)
    {
        var positions = Positions(subset, count);
        var places = new List<int>();
        foreach (var item in items)
        {
            if (positions[item] >= 0)
                places.Add(positions[item]);
        }

        return places.ToArray();
    }
}
