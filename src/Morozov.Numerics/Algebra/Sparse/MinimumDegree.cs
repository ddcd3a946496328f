using System.Runtime.InteropServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// An order of elimination from the graph alone: the approximate minimum degree of Amestoy, Davis and Duff. An eliminated vertex
/// stands for the clique of its neighbours, and vertices with the same links are merged and eliminated together.
/// </summary>
internal sealed class MinimumDegree
{
    /// <summary>For a vertex, its links outside any clique; for a clique, its members. Null once merged or absorbed.</summary>
    private readonly List<int>?[] _links;

    private readonly List<int>[] _cliques;

    /// <summary>How many vertices each stands for; 0 once it is out of the graph.</summary>
    private readonly int[] _weights;

    /// <summary>For a vertex, a bound of its degree; for a clique, its weight.</summary>
    private readonly int[] _degrees;

    /// <summary>For a clique, its weight outside the newest one.</summary>
    private readonly int[] _outside;

    /// <summary>The pivot that last touched each.</summary>
    private readonly int[] _marks;

    /// <summary>Rings of the vertices that were merged.</summary>
    private readonly int[] _merged;

    private readonly PriorityQueue<int, long> _queue = new();
    private readonly List<(long Hash, int Vertex)> _hashes = [];
    private readonly List<int> _order = [];
    private uint _age = uint.MaxValue;

    private MinimumDegree(SparseMatrix graph)
    {
        var size = graph.RowCount;
        (_links, _cliques, _merged) = (new List<int>[size], new List<int>[size], Indices.All(size));
        (_degrees, _outside, _marks) = (new int[size], new int[size], [.. Enumerable.Repeat(-1, size)]);

        // A hub would be in every clique, and make each step as slow as its degree. Hubs come last.
        _weights = Array.ConvertAll(_merged, i => graph.Starts[i + 1] - graph.Starts[i] > 16 + (10 * Math.Sqrt(size)) ? 0 : 1);
        foreach (var vertex in Indices.All(size).Where(vertex => _weights[vertex] > 0))
        {
            List<int> links = [.. graph.Columns.AsSpan(graph.Starts[vertex]..graph.Starts[vertex + 1])];
            links.RemoveAll(other => other == vertex || _weights[other] == 0);
            (_links[vertex], _cliques[vertex]) = (links, []);
            Enqueue(vertex, links.Count);
        }
    }

    /// <param name="graph">A symmetric matrix, whose entries are the links.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static int[] Order(SparseMatrix graph, CancellationToken cancellation)
    {
        var search = new MinimumDegree(graph);
        int[] hubs = [.. Indices.All(graph.RowCount).Where(vertex => search._weights[vertex] == 0)];
        while (search._queue.TryDequeue(out var pivot, out var key))
        {
            cancellation.ThrowIfCancellationRequested();
            if (search._weights[pivot] > 0 && key >> 32 == search._degrees[pivot])
                search.Eliminate(pivot);
        }

        return [.. search._order, .. hubs];
    }

    /// <summary>Of equal degrees the latest comes first, which keeps the work in one place.</summary>
    private void Enqueue(int vertex, int degree) => _queue.Enqueue(vertex, ((long)(_degrees[vertex] = degree) << 32) | _age--);

    private void Eliminate(int pivot)
    {
        for (var vertex = _merged[pivot]; _weights[pivot]-- > 0; vertex = _merged[vertex])
            _order.Add(vertex);
        _weights[pivot] = 0;
        var members = Gather(pivot);
        foreach (var vertex in members)
        {
            foreach (var clique in _cliques[vertex])
                (_outside[clique], _marks[clique]) = ((_marks[clique] == pivot ? _outside : _degrees)[clique] - _weights[vertex], pivot);
        }

        _hashes.Clear();
        members.ForEach(vertex => Prune(vertex, pivot));
        Merge();
        members.RemoveAll(vertex => _weights[vertex] == 0);
        foreach (var vertex in members)
            Enqueue(vertex, Math.Min(_weights.Length - _order.Count, _degrees[vertex] + _degrees[pivot]) - _weights[vertex]);
    }

    /// <summary>Makes the pivot the clique of its neighbours, which absorbs the cliques that it was in.</summary>
    private List<int> Gather(int pivot)
    {
        var members = new List<int>();
        _degrees[pivot] = 0;
        foreach (var source in _cliques[pivot].Append(pivot))
        {
            foreach (var vertex in CollectionsMarshal.AsSpan(_links[source]))
            {
                if (_weights[vertex] == 0 || _marks[vertex] == pivot)
                    continue;
                (_marks[vertex], _degrees[pivot]) = (pivot, _degrees[pivot] + _weights[vertex]);
                members.Add(vertex);
            }

            _links[source] = null;
        }

        return _links[pivot] = members;
    }

    /// <summary>Drops what the pivot's clique covers, and leaves the vertex's degree outside that clique.</summary>
    private void Prune(int vertex, int pivot)
    {
        var (links, cliques, degree, hash) = (_links[vertex]!, _cliques[vertex], 0L, 0L);
        links.RemoveAll(other => _weights[other] == 0 || _marks[other] == pivot);
        cliques.RemoveAll(clique => _links[clique] is null || _outside[clique] == 0);
        foreach (var other in links)
            (degree, hash) = (degree + _weights[other], hash + other);
        foreach (var clique in cliques)
            (degree, hash) = (degree + _outside[clique], hash + clique);
        cliques.Add(pivot);
        _degrees[vertex] = (int)Math.Min(degree, _degrees[vertex]);
        _hashes.Add((hash, vertex));
    }

    private void Merge()
    {
        _hashes.Sort();
        for (var i = 0; i < _hashes.Count; i++)
        {
            var kept = _hashes[i].Vertex;
            for (var j = i + 1; _weights[kept] > 0 && j < _hashes.Count && _hashes[j].Hash == _hashes[i].Hash; j++)
            {
                var other = _hashes[j].Vertex;
                if (_weights[other] == 0 || !_cliques[kept].SequenceEqual(_cliques[other]) || !AreSame(_links[kept]!, _links[other]!))
                    continue;
                (_weights[kept], _weights[other], _links[other]) = (_weights[kept] + _weights[other], 0, null);
                (_merged[kept], _merged[other]) = (_merged[other], _merged[kept]);
            }
        }
    }

    private static bool AreSame(List<int> one, List<int> other)
    {
        one.Sort();
        other.Sort();
        return one.SequenceEqual(other);
    }
}
