namespace Morozov.Numerics.Meshes;

/// <summary>The nodes of a point, a segment, a triangle or a tetrahedron. Two are equal if they list the same nodes in one order.</summary>
public readonly record struct Simplex
{
    // Each is a node's index plus one, so that an absent corner is 0.
    private readonly int _a, _b, _c, _d;

    /// <summary>Takes from one to four node indices, in the order given.</summary>
    public Simplex(params ReadOnlySpan<int> nodes)
    {
        if (nodes.Length is < 1 or > 4 || nodes.ContainsAnyExceptInRange(0, int.MaxValue - 1))
            throw new ArgumentException("A simplex has from one to four nodes, which count from 0.", nameof(nodes));
        _a = nodes[0] + 1;
        _b = nodes.Length > 1 ? nodes[1] + 1 : 0;
        _c = nodes.Length > 2 ? nodes[2] + 1 : 0;
        _d = nodes.Length > 3 ? nodes[3] + 1 : 0;
    }

    /// <summary>The order of lists of facets: by the first node, then by the second, and so on.</summary>
    internal static IComparer<Simplex> Ascending { get; } = Comparer<Simplex>.Create((left, right) =>
        left._a != right._a ? left._a - right._a
        : left._b != right._b ? left._b - right._b
        : left._c != right._c ? left._c - right._c
        : left._d - right._d);

    /// <summary>The number of corners: one more than the dimension.</summary>
    public int Count => _d != 0 ? 4 : _c != 0 ? 3 : _b != 0 ? 2 : 1;

    /// <summary>The node at a corner.</summary>
    public int this[int corner] => (corner == 0 ? _a : corner == 1 ? _b : corner == 2 ? _c : _d) - 1;

    /// <summary>The simplex of these nodes in ascending order, which is how a facet is always written.</summary>
    internal static Simplex Sorted(params ReadOnlySpan<int> nodes)
    {
        Span<int> sorted = stackalloc int[4];
        nodes.CopyTo(sorted);
        for (var i = 1; i < nodes.Length; i++)
        {
            for (var j = i; j > 0 && sorted[j - 1] > sorted[j]; j--)
                (sorted[j - 1], sorted[j]) = (sorted[j], sorted[j - 1]);
        }

        return new Simplex(sorted[..nodes.Length]);
    }

    /// <summary>The facet opposite a corner.</summary>
    internal Simplex Without(int corner)
    {
        Span<int> others = stackalloc int[3];
        for (var i = 0; i < Count - 1; i++)
            others[i] = this[i < corner ? i : i + 1];
        return Sorted(others[..(Count - 1)]);
    }

    /// <summary>The corner at which a node stands, or −1.</summary>
    internal int CornerOf(int node) => ++node == _a ? 0 : node == _b ? 1 : node == _c ? 2 : node == _d ? 3 : -1;

    /// <summary>The corner that is not on one of this cell's facets.</summary>
    internal int CornerOpposite(Simplex facet)
    {
        var corner = 0;
        while (facet.CornerOf(this[corner]) >= 0)
            corner++;
        return corner;
    }

    /// <summary>With the last two corners exchanged, which reverses the orientation.</summary>
    internal Simplex Mirrored() => Count switch
    {
        2 => new Simplex(this[1], this[0]),
        3 => new Simplex(this[0], this[2], this[1]),
        _ => new Simplex(this[0], this[1], this[3], this[2]),
    };

    internal Simplex Renumbered(ReadOnlySpan<int> newNode)
    {
        Span<int> nodes = stackalloc int[Count];
        for (var corner = 0; corner < nodes.Length; corner++)
            nodes[corner] = newNode[this[corner]];
        return new Simplex(nodes);
    }

    /// <summary>The nodes, in order.</summary>
    public int[] ToArray() => new[] { _a - 1, _b - 1, _c - 1, _d - 1 }[..Count];

    /// <inheritdoc/>
    public override string ToString() => $"[{string.Join(", ", ToArray())}]";
}
