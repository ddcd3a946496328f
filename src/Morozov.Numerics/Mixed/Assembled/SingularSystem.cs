using System.Numerics;
using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The singular system A qⱼ = σⱼ pⱼ among the solutions that a projector's constraints leave free, with the q orthonormal in V and the
/// p in H. It is the decomposition of the dense matrix of A in orthonormal bases of the two, so A*A is never formed.
/// </summary>
internal sealed class SingularSystem
{
    private readonly AssembledOperator _forward;
    private readonly SparseLdl _solutionFactor;
    private readonly Lazy<VectorSet> _leverages;

    public SingularSystem(AssembledOperator forward, Projector? projector, CancellationToken cancellation)
    {
        (_forward, _solutionFactor) = (forward, (SparseLdl)forward.SolutionFactor(cancellation));
        var dataFactor = new SparseLdl(forward.DataGram, GraphOrder.Of(forward.DataGram, cancellation).Order, cancellation);
        int[] open = [.. Indices.All(forward.Size).Except(forward.Discretisation.Given)];
        var openFactor = open.Length == forward.Size ? _solutionFactor
            : new SparseLdl(forward.V.Select(open, open), Indices.Within(forward.Order, open, forward.Size), cancellation);
        var isTall = forward.DataSize > open.Length;
        (SparseLdl? Solutions, SparseLdl? Data) factors =
            (forward.V.IsIdentity ? null : openFactor, forward.DataGram.IsIdentity ? null : dataFactor);
        var (shorter, longer) = isTall ? factors : (factors.Data, factors.Solutions);

        var rows = Rows(forward, projector, open, isTall);
        if (longer is not null)
            rows.Transform(longer.ToOrthonormal, cancellation);
        if (shorter is not null)
            TransformAcross(rows, shorter.ToOrthonormal, cancellation);
        var triplets = SingularTriplets.Of(rows, cancellation);
        if (shorter is not null)
            triplets.Short.Transform(shorter.FromOrthonormal, cancellation);
        if (longer is not null)
            triplets.Long.Transform(longer.FromOrthonormal, cancellation);

        Values = triplets.Values;
        (Left, var right) = isTall ? (triplets.Long, triplets.Short) : (triplets.Short, triplets.Long);
        Right = open.Length == forward.Size ? right : Spread(right, SparseMatrix.Selection(open, forward.Size));
        Integrals = Array.ConvertAll(Indices.All(Count), j => Values[j] * forward.Integral(Left[j]));
        _leverages = new(Leverages);
    }

    /// <summary>σ, descending.</summary>
    public double[] Values { get; }

    /// <summary>The p.</summary>
    public VectorSet Left { get; }

    /// <summary>The q.</summary>
    public VectorSet Right { get; }

    /// <summary>The integral of the readings of each q.</summary>
    public double[] Integrals { get; }

    public int Count => Values.Length;

    public long Bytes => Left.Bytes + Right.Bytes + (_leverages.IsValueCreated ? _leverages.Value.Bytes : 0);

    /// <summary>Writes 1/(σ² + ε) for each σ.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Filters(double epsilon, double[] filters)
    {
        var j = 0;
        for (; j + Vector<double>.Count <= Count; j += Vector<double>.Count)
        {
            var sigma = new Vector<double>(Values, j);
            (Vector<double>.One / ((sigma * sigma) + new Vector<double>(epsilon))).CopyTo(filters, j);
        }

        for (; j < Count; j++)
            filters[j] = 1 / ((Values[j] * Values[j]) + epsilon);
    }

    /// <summary>The diagonal of K = (N + εV)⁻¹ = Σ qqᵀ/(σ² + ε) + (V⁻¹ − Σ qqᵀ)/ε.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] Variances(double epsilon, CancellationToken cancellation)
    {
        var identity = SparseMatrix.Identity(_forward.Size);
        var outside = Count == _forward.OpenCount ? new double[_forward.Size]
            : _solutionFactor.InverseOn(identity, cancellation).Diagonal();
        var variances = new double[_forward.Size];
        for (var j = 0; j < Count; j++)
        {
            var q = Right[j];
            var filter = 1 / ((Values[j] * Values[j]) + epsilon);
            for (var i = 0; i < q.Length; i++)
                (variances[i], outside[i]) = (variances[i] + (filter * q[i] * q[i]), outside[i] - (q[i] * q[i]));
        }

        return [.. variances.Zip(outside, (within, rest) => within + (Math.Max(0, rest) / epsilon))];
    }

    /// <summary>aᵀKa, likewise.</summary>
    public double Form(double[] a, double epsilon)
    {
        double[] solution = [.. a];
        _solutionFactor.Solve(solution);
        var (within, outside) = (0.0, Count == _forward.OpenCount ? 0 : Vectors.Dot(a, solution));
        for (var j = 0; j < Count; j++)
        {
            var squared = Math.Pow(Vectors.Dot(a, Right[j]), 2);
            (within, outside) = (within + (squared / ((Values[j] * Values[j]) + epsilon)), outside - squared);
        }

        return within + (Math.Max(0, outside) / epsilon);
    }

    /// <summary>1 − Hᵢᵢ = (1 − Σ hⱼ) + Σ hⱼ ε/(σⱼ² + ε), with hⱼ = pⱼᵢ (Opⱼ)ᵢ. The first part is 0 if the p span all data.</summary>
    public double[] Complements(double epsilon)
    {
        var (leverages, complements) = (_leverages.Value, new double[_forward.ObservedCount]);
        leverages.AddCombination([.. Values.Select(sigma => epsilon / ((sigma * sigma) + epsilon)), 1], complements);
        return complements;
    }

    /// <summary>The matrix of the forms (p, Av), or its transpose, less what the constraints pin: A(I − ll*) for the unit lift l.</summary>
    [MethodImpl(Vectors.Hot)]
    private static VectorSet Rows(AssembledOperator forward, Projector? projector, int[] open, bool isTall)
    {
        var (rows, places) = (new VectorSet(Math.Max(open.Length, forward.DataSize)), Indices.Positions(open, forward.Size));
        while (rows.Count < Math.Min(open.Length, forward.DataSize))
            rows.Add();
        var weighted = forward.O.IsIdentity ? forward.C : forward.O.Times(forward.C);
        for (var row = 0; row < forward.DataSize; row++)
        {
            var (block, i) = row < forward.FreeCount ? (forward.B, row) : (weighted, row - forward.FreeCount);
            var entries = isTall ? default : rows[row];
            for (int k = block.Starts[i], end = block.Starts[i + 1]; k < end; k++)
            {
                if (places[block.Columns[k]] is >= 0 and var column)
                    (isTall ? ref rows[column][row] : ref entries[column]) = block.Values[k];
            }
        }

        if (projector is null)
            return rows;
        var lift = projector.Lifts[0];
        var load = SparseMatrix.Selection(open, forward.Size).Times(forward.V.Times(lift));
        double[] image = [.. forward.B.Times(lift), .. weighted.Times(lift)];
        var ((down, along), squared) = (isTall ? (load, image) : (image, load), forward.V.Inner(lift, lift));
        for (var i = 0; i < rows.Count; i++)
            Vectors.AddScaled(rows[i], -down[i] / squared, along);
        return rows;
    }

    private static VectorSet Spread(VectorSet vectors, SparseMatrix selection)
    {
        var spread = new VectorSet(selection.ColumnCount);
        for (var j = 0; j < vectors.Count; j++)
            selection.TransposedTimes(vectors[j]).CopyTo(spread.Add());
        return spread;
    }

    /// <summary>Transforms the columns of the matrix whose rows they are.</summary>
    private static void TransformAcross(VectorSet rows, Action<Panel> transform, CancellationToken cancellation) =>
        SharedLoop.For(Panel.RoundUp(rows.Length) / Panel.Width, piece =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (panel, first) = (new Panel(rows.Count), piece * Panel.Width);
            var width = Math.Min(Panel.Width, rows.Length - first);
            for (var i = 0; i < rows.Count; i++)
                rows[i].Slice(first, width).CopyTo(panel.Slice(i, 1));
            transform(panel);
            for (var i = 0; i < rows.Count; i++)
                panel.Slice(i, 1)[..width].CopyTo(rows[i][first..]);
        });

    /// <summary>Each hⱼ, and then 1 − Σ hⱼ.</summary>
    [MethodImpl(Vectors.Hot)]
    private VectorSet Leverages()
    {
        var (leverages, outside) = (new VectorSet(_forward.ObservedCount), new double[_forward.ObservedCount]);
        Array.Fill(outside, 1);
        for (var j = 0; j < Count; j++)
        {
            Span<double> p = Left[j][_forward.FreeCount..], leverage = leverages.Add();
            _forward.O.Multiply(p, leverage);
            for (var i = 0; i < p.Length; i++)
                outside[i] -= leverage[i] *= p[i];
        }

        Vectors.Scale(leverages.Add(), Count == _forward.DataSize ? 0 : 1, outside);
        return leverages;
    }
}
