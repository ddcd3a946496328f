using System.Numerics;

namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>The node at each site of one element at a time.</summary>
internal sealed class ElementSites(SplitNodes nodes)
{
    private const int None = -1;

    private readonly int[] _nodeAt = new int[1 << 8];
    private readonly int[] _corners = new int[8];
    private CellShape _shape = CellShape.Point;

    public void Load(CellType type, ReadOnlySpan<int> listed)
    {
        _shape = type.Shape;
        foreach (var site in _shape.Middles)
            _nodeAt[site] = None;
        for (var i = 0; i < listed.Length; i++)
            _nodeAt[type.Sites[i]] = listed[i];
        if (!type.IsSecondOrder)
            return;
        if (_shape == CellShape.Segment)
            PutEndsFirst();
        else
            MatchByPlace(type, listed);
    }

    /// <summary>The nodes at some sites. They last until the next call.</summary>
    public ReadOnlySpan<int> At(ReadOnlySpan<int> sites)
    {
        for (var i = 0; i < sites.Length; i++)
            _corners[i] = _nodeAt[sites[i]];
        return _corners.AsSpan(0, sites.Length);
    }

    /// <summary>The nodes at the corners of a site. They last until the next call.</summary>
    public ReadOnlySpan<int> CornersOf(int site)
    {
        var count = 0;
        for (; site != 0; site &= site - 1)
            _corners[count++] = _nodeAt[site & -site];
        return _corners.AsSpan(0, count);
    }

    /// <summary>Offers its middle nodes to the elements that share them without listing them.</summary>
    public void Declare()
    {
        foreach (var site in _shape.Middles)
        {
            if (_nodeAt[site] != None && int.PopCount(site) <= 4)
                nodes.Declare(CornersOf(site), _nodeAt[site]);
        }
    }

    /// <summary>Gives it every middle node that it lacks.</summary>
    public void Complete()
    {
        foreach (var site in _shape.Middles)
        {
            if (_nodeAt[site] == None)
                _nodeAt[site] = OfCollapsed(site) ?? nodes.Middle(CornersOf(site), Blend(site));
        }
    }

    /// <summary>The middle of an edge that has shrunk to a point, or of a face that has shrunk to an edge.</summary>
    private int? OfCollapsed(int site)
    {
        var corners = CornersOf(site);
        var (first, other) = (corners[0], corners.IndexOfAnyExcept(corners[0]));
        if (other < 0)
            return first;
        var second = corners[other];
        return corners.Length == 4 && !corners.ContainsAnyExcept(first, second)
            ? nodes.Middle([first, second], nodes.Mean([first, second]))
            : null;
    }

    /// <summary>Transfinite interpolation from what bounds the site, which is where the element's own shape functions put it.</summary>
    private Position Blend(int site)
    {
        var sum = nodes.Mean(CornersOf(site));
        var size = int.PopCount(site);
        sum = size == 4 ? -1 * sum : sum;
        foreach (var part in _shape.Middles)
        {
            if (part != site && (part & site) == part)
                sum += (size == 2 * int.PopCount(part) ? 0.5 : -0.25) * nodes[_nodeAt[part]];
        }

        return sum;
    }

    /// <summary>Writers of one format disagree on where a line lists its middle node.</summary>
    private void PutEndsFirst()
    {
        for (var end = 1; end <= 2; end++)
        {
            if (Distance(_nodeAt[3], _nodeAt[3 - end]) > Distance(_nodeAt[1], _nodeAt[2]))
                (_nodeAt[end], _nodeAt[3]) = (_nodeAt[3], _nodeAt[end]);
        }
    }

    /// <summary>
    /// Converters often keep the order of the format that they read. So where each middle node is nearest to a site of its own, that
    /// holds. In a thin curved element it is not, and the format's order stands.
    /// </summary>
    private void MatchByPlace(CellType type, ReadOnlySpan<int> listed)
    {
        Span<Position> straight = stackalloc Position[listed.Length];
        Span<int> matched = stackalloc int[listed.Length];
        for (var i = 0; i < listed.Length; i++)
            (straight[i], matched[i]) = (nodes.Mean(CornersOf(type.Sites[i])), BitOperations.IsPow2(type.Sites[i]) ? listed[i] : None);
        for (var i = 0; i < listed.Length; i++)
        {
            if (BitOperations.IsPow2(type.Sites[i]))
                continue;
            var (nearest, least) = (i, (nodes[listed[i]] - straight[i]).Length);
            for (var j = 0; j < listed.Length; j++)
            {
                if (!BitOperations.IsPow2(type.Sites[j]) && (nodes[listed[i]] - straight[j]).Length is var distance && distance < least)
                    (nearest, least) = (j, distance);
            }

            if (matched[nearest] != None)
                return;
            matched[nearest] = listed[i];
        }

        for (var i = 0; i < listed.Length; i++)
            _nodeAt[type.Sites[i]] = matched[i];
    }

    private double Distance(int node, int other) => (nodes[node] - nodes[other]).Length;
}
