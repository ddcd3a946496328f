using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>The operator with every entry of its matrices, and their sparse factorisations.</summary>
internal sealed class AssembledOperator : ForwardOperator
{
    private readonly bool[] _isGiven;
    private readonly int[] _multiplierNodes;
    private readonly CancellableLazy<SingularSystem>[] _singular = [new(), new()];

    // A dense operator seldom needs either, and they are as large as it is.
    private readonly CancellableLazy<SparseMatrix> _transposed = new();
    private readonly CancellableLazy<SparseMatrix> _spread = new();

    public AssembledOperator(Discretisation discretisation, Band[] bands, CancellationToken cancellation)
        : base(discretisation, bands)
    {
        (V, M, O, B, C) = discretisation.Sparse;
        _isGiven = new bool[Size];
        foreach (var unknown in discretisation.Given)
            _isGiven[unknown] = true;

        (Order, _multiplierNodes) = Ordering.Of(discretisation, cancellation);
        MultiplierFactor = new SparseLdl(M, Indices.Following(Order, _multiplierNodes), cancellation);
        DataGram = new SparseBuilder(DataSize, DataSize, M.Values.Length + O.Values.Length).Add(M).Add(O, FreeCount, FreeCount).Build();
        cancellation.ThrowIfCancellationRequested();
        Posterior = IsDense ? new SingularPosterior(this) : new SparsePosterior(this);
    }

    public override SparseMatrix V { get; }

    public override SparseMatrix M { get; }

    public override SparseMatrix O { get; }

    public override SparseMatrix B { get; }

    public override SparseMatrix C { get; }

    public override int[] Order { get; }

    public override SparseMatrix DataGram { get; }

    public override SparseMatrix Transposed => _transposed.IfBuilt ?? _transposed.Get(_ => Stacked().Transpose(), default);

    public override SparseMatrix Spread => _spread.IfBuilt ?? _spread.Get(_ => Open(C).Transpose(), default);

    public override IFactor MultiplierFactor { get; }

    public override Posterior Posterior { get; }

    /// <summary>Whether the singular system takes the place of every factorisation but those of the norms.</summary>
    public bool IsDense => Discretisation.Plan is { IsDense: true };

    public override long Bytes => base.Bytes + Discretisation.Sparse.Bytes + _singular.Sum(system => system.IfBuilt?.Bytes ?? 0)
        + (_transposed.IfBuilt?.Bytes ?? 0) + (_spread.IfBuilt?.Bytes ?? 0);

    public override SaddleSystem Factorise(double epsilon, CancellationToken cancellation)
    {
        SolveHost.Report("factorising");
        return new(Primal(epsilon), Open(B), M, MixedOrder(), cancellation);
    }

    /// <summary>εV + CᵀOC.</summary>
    public SparseMatrix Primal(double epsilon) => Decoupled(Spread.Times(O.Times(C)).Plus(V, epsilon));

    /// <summary>For a user's own matrices, whose only projector is the mean.</summary>
    public SingularSystem Singular(Projector? projector, CancellationToken cancellation) => _singular[projector?.Rank ?? 0].Get(
        token => new SingularSystem(this, projector?.Rank > 0 ? projector : null, token), cancellation);

    protected override IFactor FactoriseSolutions(CancellationToken cancellation) => new SparseLdl(Decoupled(V), Order, cancellation);

    protected override OrthogonalPart FindOrthogonalPart(CancellationToken cancellation) => new AssembledOrthogonalPart(this, cancellation);

    private SparseMatrix Stacked()
    {
        var weighted = O.Times(C);
        return Open(new SparseBuilder(DataSize, Size, B.Values.Length + weighted.Values.Length).Add(B).Add(weighted, FreeCount).Build());
    }

    private int[] MixedOrder() => SaddleSystem.Interleave(Order, Indices.All(Size), _multiplierNodes);

    /// <summary>A matrix without its columns at the given unknowns.</summary>
    private SparseMatrix Open(SparseMatrix matrix) => OpenCount == Size ? matrix : matrix.Where((_, column) => !_isGiven[column]);

    /// <summary>A square matrix in which the given unknowns are coupled to nothing, so that a solve leaves them at zero.</summary>
    private SparseMatrix Decoupled(SparseMatrix matrix) =>
        OpenCount == Size ? matrix : matrix.Where((row, column) => row == column || !(_isGiven[row] || _isGiven[column]));
}
