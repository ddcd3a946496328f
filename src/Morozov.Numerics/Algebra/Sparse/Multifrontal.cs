using System.Buffers;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The multifrontal method: each supernode is eliminated in a dense front, which sums the matrix's entries and its children's
/// updates and leaves an update for its parent.
/// </summary>
internal sealed unsafe class Multifrontal
{
    // About a tenth of a second. Less would only hide the stage of the solve that it is part of.
    private const long LeastReportedWork = 2_000_000_000;

    private readonly SparseMatrix _matrix;
    private readonly Supernodes _tree;
    private readonly int[] _stepsOfRows;
    private readonly int[] _stepsOfUnknowns;
    private readonly double[] _reciprocals;
    private readonly CancellationToken _cancellation;
    private readonly FrontArena _arena;
    private readonly int[] _lastChildren;
    private readonly int[] _elderSiblings;
    private readonly nint[] _updates;
    private readonly long _work;
    private long _done;

    private Multifrontal(SparseMatrix matrix, Supernodes tree, Branches branches, FrontArena arena, CancellationToken cancellation)
    {
        (_matrix, _tree, _stepsOfRows, _arena, _cancellation) = (matrix, tree, branches.Steps, arena, cancellation);
        (_stepsOfUnknowns, _reciprocals) = (Indices.Positions(tree.Order, tree.Order.Length), new double[tree.Order.Length]);
        (_lastChildren, _elderSiblings, _updates) = (new int[tree.Count], new int[tree.Count], new nint[tree.Count]);
        Array.Fill(_lastChildren, Supernodes.None);
        for (var s = 0; s < tree.Count; s++)
        {
            _work += Work(s);
            if (tree.Parents[s] is not Supernodes.None and var parent)
                (_elderSiblings[s], _lastChildren[parent]) = (_lastChildren[parent], s);
        }
    }

    /// <summary>Fills the branches' columns, and returns the reciprocal of each step's pivot.</summary>
    public static double[] Factorise(SparseMatrix matrix, Supernodes tree, Branches branches, CancellationToken cancellation)
    {
        using var arena = new FrontArena((nint)branches.Entries);
        var method = new Multifrontal(matrix, tree, branches, arena, cancellation);
        try
        {
            foreach (var stage in branches.Stages)
                SharedLoop.For(stage.Length, index => method.Eliminate(stage[index]));
        }
        finally
        {
            foreach (var update in method._updates)
                arena.Free((double*)update);
        }

        if (method._work >= LeastReportedWork)
            SolveHost.Report("solving");
        return method._reciprocals;
    }

    private void Eliminate(Branch branch)
    {
        branch.Columns.Array.AsSpan(branch.Columns.Offset - Branches.Margin, Branches.Margin).Clear();

        // Only the places of the present front's rows are read.
        var places = ArrayPool<int>.Shared.Rent(_reciprocals.Length);
        var childPlaces = new int[_tree.LargestFront];
        using var front = new FrontalMatrix(_arena, _cancellation);
        fixed (double* columns = branch.Columns.AsSpan(), reciprocals = _reciprocals)
        {
            var next = columns;
            for (var s = branch.First; s < branch.End; next += _tree.Entries(s++))
            {
                _cancellation.ThrowIfCancellationRequested();
                Assemble(front, s, places, childPlaces);
                _updates[s] = front.Eliminate(next, reciprocals + _tree.Firsts[s]);
                if (_work >= LeastReportedWork)
                    Report(Work(s));
            }
        }

        ArrayPool<int>.Shared.Return(places);
    }

    private void Assemble(FrontalMatrix front, int s, int[] places, int[] childPlaces)
    {
        var rows = _tree.RowsOf(s);
        var (first, width) = (_tree.Firsts[s], _tree.Width(s));
        front.Begin(rows.Length, width);
        for (var i = 0; i < rows.Length; i++)
            places[_stepsOfRows[rows[i]]] = i;
        for (var i = 0; i < width; i++)
        {
            var unknown = _tree.Order[first + i];
            for (int k = _matrix.Starts[unknown], end = _matrix.Starts[unknown + 1]; k < end; k++)
            {
                var step = _stepsOfUnknowns[_matrix.Columns[k]];
                if (step >= first + i)
                    front.Set(i, places[step], _matrix.Values[k]);
            }
        }

        for (var child = _lastChildren[s]; child != Supernodes.None; child = _elderSiblings[child])
        {
            var below = _tree.RowsBelow(child);
            for (var i = 0; i < below.Length; i++)
                childPlaces[i] = places[_stepsOfRows[below[i]]];
            front.Absorb(_updates[child], childPlaces.AsSpan(0, below.Length));
            _arena.Free((double*)_updates[child]);
            _updates[child] = 0;
        }
    }

    /// <summary>The multiplications that eliminate a supernode.</summary>
    private long Work(int s)
    {
        long size = _tree.Size(s), below = size - _tree.Width(s);
        return ((size * size * size) - (below * below * below)) / 6;
    }

    private void Report(long work)
    {
        var (done, percent) = (Interlocked.Add(ref _done, work), _work / 100);
        if (done == work || done / percent != (done - work) / percent)
            SolveHost.Report("factorising", (double)done / _work);
    }
}
