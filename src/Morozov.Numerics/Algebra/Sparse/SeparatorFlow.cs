using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Replaces a separator by the smallest one in a band round it. By Menger's theorem that has one unknown on each of a largest set
/// of disjoint paths across the band, which are found as a maximum flow.
/// </summary>
internal sealed unsafe class SeparatorFlow(SparseMatrix graph, CutSide[] sides)
{
    // The work of a factorisation is the cube of its separators, so short ones do not repay the search.
    private const int LeastSeparator = 30;
    private const int Depth = 2;
    private const double LargestShareOfSide = 0.25;

    // An unknown's place in the band, plus one.
    private readonly int[] _places = new int[sides.Length];

    /// <summary>Changes the sides of the unknowns if that makes a better cut, and returns the cut that holds.</summary>
    public CutSizes Shrink(ReadOnlySpan<int> nodes, CutSizes cut)
    {
        if (cut.Separator < LeastSeparator)
            return cut;
        // Of equal cuts the flow finds the one nearest to its source, which should so be the larger side.
        var (source, sink) = cut.Low > cut.High ? (CutSide.Low, CutSide.High) : (CutSide.High, CutSide.Low);
        var band = Band(nodes, cut);
        var found = Connect(band, source).Cut(source, sink);
        Span<int> sizes = [0, cut.Low, cut.High, cut.Separator];
        for (var i = 0; i < band.Length; i++)
        {
            _places[band[i]] = 0;
            sizes[(int)sides[band[i]]]--;
            sizes[(int)found[i]]++;
        }

        var shrunk = new CutSizes(sizes[(int)CutSide.Low], sizes[(int)CutSide.High], sizes[(int)CutSide.Separator]);
        if (shrunk.Cost >= cut.Cost)
            return cut;
        for (var i = 0; i < band.Length; i++)
            sides[band[i]] = found[i];
        return shrunk;
    }

    private Span<int> Band(ReadOnlySpan<int> nodes, CutSizes cut)
    {
        Span<int> room = [0, (int)(LargestShareOfSide * cut.Low), (int)(LargestShareOfSide * cut.High), 0];
        var (band, count) = (GC.AllocateUninitializedArray<int>(cut.Separator + room[1] + room[2]), 0);
        foreach (var node in nodes)
        {
            if (sides[node] == CutSide.Separator)
                (band[count], _places[node]) = (node, ++count);
        }

        for (int layer = 0, next = 0; layer < Depth; layer++)
        {
            for (var end = count; next < end; next++)
            {
                foreach (var node in Links(band[next]))
                {
                    if (_places[node] == 0 && room[(int)sides[node]]-- > 0)
                        (band[count], _places[node]) = (node, ++count);
                }
            }
        }

        return band.AsSpan(0, count);
    }

    private Network Connect(ReadOnlySpan<int> band, CutSide source)
    {
        var capacity = band.Length;
        foreach (var node in band)
            capacity += Links(node).Length;
        var (starts, links) = (new int[band.Length + 1], GC.AllocateUninitializedArray<int>(capacity));
        var (entries, isExit) = (new List<int>(), new bool[band.Length]);
        for (int i = 0, count = 0; i < band.Length; starts[++i] = count)
        {
            var touched = 0;
            links[count++] = i;
            foreach (var node in Links(band[i]))
            {
                if (_places[node] == 0)
                    touched |= (int)sides[node];
                else if (node != band[i])
                    links[count++] = _places[node] - 1;
            }

            isExit[i] = (touched & ~(int)source) != 0;
            if ((touched & (int)source) != 0)
                entries.Add(i);
        }

        return new Network(starts, links, [.. entries], isExit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Links(int node) => graph.Columns.AsSpan(graph.Starts[node], graph.Starts[node + 1] - graph.Starts[node]);

    /// <summary>
    /// A vertex carries one path at most, and its feeder is the vertex before it there, or itself if it has none. A search that
    /// arrives at a vertex can only go on from its feeder, so this is a bipartite matching in which each vertex links to itself too.
    /// </summary>
    private sealed class Network(int[] starts, int[] links, int[] entries, bool[] isExit)
    {
        private const int Source = -1;
        private readonly int[] _feeders = Indices.All(isExit.Length);
        private readonly int[] _queue = new int[isExit.Length];
        private readonly int[] _parents = new int[isExit.Length];
        private readonly int[] _roots = new int[isExit.Length];

        // The last search that reached each vertex. One that the source feeds counts as reached by all.
        private readonly int[] _reached = new int[isExit.Length];

        public CutSide[] Cut(CutSide source, CutSide sink)
        {
            var search = 1;
            while (Augment(search))
                search++;
            var found = new CutSide[isExit.Length];
            for (var vertex = 0; vertex < found.Length; vertex++)
                found[vertex] = _reached[vertex] >= search ? CutSide.Separator : sink;
            for (var vertex = 0; vertex < found.Length; vertex++)
            {
                if (_reached[vertex] == search)
                    found[_feeders[vertex]] = source;
            }

            return found;
        }

        /// <summary>Searches breadth first from all unused entries at once, and adds a path for each that reaches an exit.</summary>
        private bool Augment(int search)
        {
            var (count, hasGrown) = (0, false);
            fixed (int* feeders = _feeders, queue = _queue, parents = _parents, roots = _roots, reached = _reached, targets = links)
            {
                foreach (var entry in entries)
                {
                    if (feeders[entry] != Source)
                        (queue[count++], roots[entry], reached[entry]) = (entry, entry, search);
                }

                for (var next = 0; next < count; next++)
                {
                    var vertex = queue[next];
                    var (root, feeder) = (roots[vertex], feeders[vertex]);
                    if (feeders[root] == Source)
                        continue;
                    if (isExit[feeder])
                    {
                        for (; vertex != root; vertex = parents[vertex])
                            feeders[vertex] = feeders[parents[vertex]];
                        (feeders[root], reached[root], hasGrown) = (Source, int.MaxValue, true);
                        continue;
                    }

                    for (int* link = targets + starts[feeder], end = targets + starts[feeder + 1]; link < end; link++)
                    {
                        var target = *link;
                        if (reached[target] < search)
                            (queue[count++], roots[target], parents[target], reached[target]) = (target, root, vertex, search);
                    }
                }
            }

            return hasGrown;
        }
    }
}
