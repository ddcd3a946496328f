using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>A supernodal LDLᵀ without pivoting, for definite and quasi-definite matrices. Solves are in place and thread-safe.</summary>
internal sealed unsafe partial class SparseLdl : IFactor
{
    private readonly Supernodes _tree;
    private readonly Branches _branches;
    private readonly double[] _reciprocals;

    public SparseLdl(SparseMatrix matrix, int[] order, CancellationToken cancellation)
    {
        _tree = new Supernodes(matrix, order, cancellation);
        _branches = new Branches(_tree);
        _reciprocals = Multifrontal.Factorise(matrix, _tree, _branches, cancellation);
    }

    public int Size => _reciprocals.Length;

    /// <summary>The stored entries of L below its diagonal.</summary>
    public long Entries => _branches.Entries;

    public long Bytes => (8 * (Entries + Size)) + _tree.Bytes + (4L * ((2 * _branches.Steps.Length) - Size));

    /// <summary>The factor of a symmetric matrix, or null unless every pivot is above a share of its diagonal entry.</summary>
    public static SparseLdl? IfDefinite(SparseMatrix matrix, int[] order, double leastPivot, CancellationToken cancellation)
    {
        try
        {
            var (factor, diagonal) = (new SparseLdl(matrix, order, cancellation), matrix.Diagonal());
            bool IsSound(int unknown, double reciprocal) => reciprocal > 0 && reciprocal * diagonal[unknown] * leastPivot < 1;
            return factor._tree.Order.Zip(factor._reciprocals, IsSound).Contains(false) ? null : factor;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    public void Solve(Span<double> vector) => Solve<VectorSweeps>(vector[..Size]);

    /// <summary>Solves in every lane of the panel's first <see cref="Size"/> rows.</summary>
    public void Solve(Panel panel) => SolveLanes(panel.Values);

    /// <summary>The same for values that are laid out as a panel's.</summary>
    public void SolveLanes(Span<double> rows) => Solve<PanelSweeps>(rows[..(Size * Panel.Width)]);

    private void Solve<T>(Span<double> values)
        where T : struct, ISweeps
    {
        using var room = Room(T.Lanes);
        fixed (double* x = values, work = room.Values)
        {
            Forward<T>(x, Panel.Aligned(work));
            Backward<T>(x, Panel.Aligned(work));
        }
    }

    /// <summary>work = L⁻¹x.</summary>
    private void Forward<T>(double* x, double* work)
        where T : struct, ISweeps
    {
        foreach (var stage in _branches.Stages)
            Sweep<T>(stage, x, work, isForward: true);
    }

    /// <summary>x = L⁻ᵀD⁻¹ work.</summary>
    private void Backward<T>(double* x, double* work)
        where T : struct, ISweeps
    {
        for (var s = _branches.Stages.Length - 1; s >= 0; s--)
            Sweep<T>(_branches.Stages[s], x, work, isForward: false);
    }

    /// <summary>A small factor has one branch, and its solves allocate nothing.</summary>
    private void Sweep<T>(Branch[] stage, double* x, double* work, bool isForward)
        where T : struct, ISweeps
    {
        if (stage.Length > 1)
            Share<T>(stage, x, work, isForward);
        else if (isForward)
            Forward<T>(stage[0], x, work);
        else
            Backward<T>(stage[0], x, work);
    }

    private void Share<T>(Branch[] stage, double* x, double* work, bool isForward)
        where T : struct, ISweeps => SharedLoop.For(stage.Length, index => Sweep<T>([stage[index]], x, work, isForward));

    [MethodImpl(Vectors.Hot)]
    private void Forward<T>(Branch branch, double* x, double* work)
        where T : struct, ISweeps
    {
        var (order, steps) = (_tree.Order, _branches.Steps);
        for (nint step = _tree.Firsts[branch.First], end = _tree.Firsts[branch.End]; step < end; step++)
            T.Copy(x + ((nint)order[step] * T.Lanes), work + (step * T.Lanes));
        foreach (var slot in branch.Inflow)
            T.Add(work + ((nint)slot * T.Lanes), work + ((nint)steps[slot] * T.Lanes));
        new Span<double>(work + ((nint)branch.Slots.First * T.Lanes), (branch.Slots.End - branch.Slots.First) * T.Lanes).Clear();
        fixed (double* columns = branch.Columns.Array)
            T.Forward(_tree, branch, columns + branch.Columns.Offset, work);
    }

    [MethodImpl(Vectors.Hot)]
    private void Backward<T>(Branch branch, double* x, double* work)
        where T : struct, ISweeps
    {
        var (order, steps) = (_tree.Order, _branches.Steps);
        for (nint slot = branch.Slots.First, end = branch.Slots.End; slot < end; slot++)
            T.Copy(work + ((nint)steps[slot] * T.Lanes), work + (slot * T.Lanes));
        fixed (double* columns = branch.Columns.Array, reciprocals = _reciprocals)
            T.Backward(_tree, branch, columns + branch.Columns.Offset + branch.Columns.Count, reciprocals, work);
        for (nint step = _tree.Firsts[branch.First], end = _tree.Firsts[branch.End]; step < end; step++)
            T.Copy(work + (step * T.Lanes), x + ((nint)order[step] * T.Lanes));
    }

    /// <summary>Sweeps work on a copy in the order of the steps, where a supernode's rows lie together and branches have slots.</summary>
    private Scratch Room(int lanes) => new((_branches.Steps.Length * lanes) + Panel.Width);
}
