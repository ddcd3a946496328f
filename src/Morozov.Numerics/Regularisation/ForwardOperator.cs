using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;

namespace Morozov.Numerics.Regularisation;

/// <summary>
/// The paper's A = (B, C) from V to H = M × O, with its factorisations. A data vector, an element of H, holds the multiplier's
/// values and then the readings. Solutions are sought among the vectors that vanish at the given unknowns: the adjoint and the
/// factorisations never put anything there.
/// </summary>
internal sealed class ForwardOperator
{
    private readonly bool[] _isGiven;
    private readonly int[] _multiplierNodes;
    private readonly Once<SparseLdl> _solutionFactor = new();
    private readonly Once<SaddleSystem>[] _shifted;
    private readonly Once<OrthogonalPart> _orthogonal = new();
    private readonly Once<SingularSystem>[] _singular = [new(), new()];

    public ForwardOperator(Discretisation discretisation, Band[] bands, CancellationToken cancellation)
    {
        (Discretisation, Bands) = (discretisation, bands);
        (V, M, O, B, C) = discretisation.Sparse;
        _shifted = Array.ConvertAll(bands, _ => new Once<SaddleSystem>());
        _isGiven = new bool[Size];
        foreach (var unknown in discretisation.Given)
            _isGiven[unknown] = true;

        (Order, _multiplierNodes) = Ordering.Of(discretisation, cancellation);
        MultiplierFactor = new SparseLdl(M, Indices.Following(Order, _multiplierNodes), cancellation);
        DataGram = new SparseBuilder(DataSize, DataSize, M.Values.Length + O.Values.Length).Add(M).Add(O, FreeCount, FreeCount).Build();
        cancellation.ThrowIfCancellationRequested();
        var weighted = O.Times(C);
        var stacked = new SparseBuilder(DataSize, Size, B.Values.Length + weighted.Values.Length).Add(B).Add(weighted, FreeCount);
        Transposed = Open(stacked.Build()).Transpose();
        Spread = Open(C).Transpose();

        double[] ones = [.. Enumerable.Repeat(1.0, ObservedCount)];
        ObservedWeights = O.Times(ones);
        ObservedMeasure = Vectors.Dot(ones, ObservedWeights);
        Posterior = new Posterior(this);
    }

    public Discretisation Discretisation { get; }

    public SparseMatrix V { get; }

    public SparseMatrix M { get; }

    public SparseMatrix O { get; }

    public SparseMatrix B { get; }

    public SparseMatrix C { get; }

    /// <summary>In descending order of ε.</summary>
    public Band[] Bands { get; }

    /// <summary>A fill-reducing order of the unknowns, from which every factorisation takes its own.</summary>
    public int[] Order { get; }

    public int Size => V.RowCount;

    /// <summary>The unknowns that are not given: the dimension of the space of solutions.</summary>
    public int OpenCount => Size - Discretisation.Given.Length;

    public int FreeCount => B.RowCount;

    public int ObservedCount => C.RowCount;

    public int DataSize => FreeCount + ObservedCount;

    /// <summary>The inner product of H.</summary>
    public SparseMatrix DataGram { get; }

    /// <summary>Takes a data vector p to the load (p, Av) of every basis function v.</summary>
    public SparseMatrix Transposed { get; }

    /// <summary>Cᵀ.</summary>
    public SparseMatrix Spread { get; }

    /// <summary>The weights whose dot product with readings is their integral.</summary>
    public double[] ObservedWeights { get; }

    /// <summary>The integral of 1 over the observed set.</summary>
    public double ObservedMeasure { get; }

    public SparseLdl MultiplierFactor { get; }

    public Posterior Posterior { get; }

    public long Bytes =>
        _singular.Sum(system => system.IfBuilt?.Bytes ?? 0) +
        Discretisation.Bytes + DataGram.Bytes + Transposed.Bytes + Spread.Bytes + MultiplierFactor.Bytes + Posterior.Bytes
        + (_solutionFactor.IfBuilt?.Bytes ?? 0) + _shifted.Sum(system => system.IfBuilt?.Bytes ?? 0) + (_orthogonal.IfBuilt?.Bytes ?? 0);

    public Band BandOf(double epsilon)
    {
        var index = 0;
        while (epsilon < Bands[index].Least)
            index++;
        return Bands[index];
    }

    public SparseLdl SolutionFactor(CancellationToken cancellation) =>
        _solutionFactor.IfBuilt ?? _solutionFactor.Get(token => new SparseLdl(Decoupled(V), Order, token), cancellation);

    /// <summary>The mixed system at ε = the band's shift.</summary>
    public SaddleSystem Shifted(Band band, CancellationToken cancellation) =>
        _shifted[band.Index].Get(token => Factorise(band.Shift, token), cancellation);

    /// <summary>The mixed system (37): [[εV + CᵀOC, Bᵀ], [B, −M]].</summary>
    public SaddleSystem Factorise(double epsilon, CancellationToken cancellation) =>
        new(Primal(epsilon), Open(B), M, SaddleSystem.Interleave(Order, Indices.All(Size), _multiplierNodes), cancellation);

    /// <summary>εV + CᵀOC.</summary>
    public SparseMatrix Primal(double epsilon) => Decoupled(Spread.Times(O.Times(C)).Plus(V, epsilon));

    public OrthogonalPart Orthogonal(CancellationToken cancellation) =>
        _orthogonal.Get(token => new OrthogonalPart(this, token), cancellation);

    /// <summary>Whether the singular system takes the place of every factorisation but those of the norms.</summary>
    public bool IsDense => Discretisation.Plan is { IsDense: true };

    /// <summary>For a user's own matrices, whose only projector is the mean.</summary>
    public SingularSystem Singular(Projector? projector, CancellationToken cancellation) => _singular[projector?.Rank ?? 0].Get(
        token => new SingularSystem(this, projector?.Rank > 0 ? projector : null, token), cancellation);

    /// <summary>Sets a vector to zero at the given unknowns, and returns it.</summary>
    public double[] Confined(double[] u)
    {
        Confine(u);
        return u;
    }

    public void Confine(Span<double> u)
    {
        foreach (var unknown in Discretisation.Given)
            u[unknown] = 0;
    }

    /// <summary>image = A u.</summary>
    public void Apply(ReadOnlySpan<double> u, Span<double> image)
    {
        B.Multiply(u, image);
        MultiplierFactor.Solve(image);
        C.Multiply(u, image[FreeCount..]);
    }

    /// <summary>image = A u and load = (Au, Av) for every basis function v, in every lane.</summary>
    public void ApplyNormal(Panel u, Panel image, Panel load)
    {
        B.Multiply(u, image);
        MultiplierFactor.Solve(image);
        C.Multiply(u, image, FreeCount);
        Transposed.Multiply(image, load);
    }

    /// <summary>u = A* p.</summary>
    public void ApplyAdjoint(ReadOnlySpan<double> p, Span<double> u, CancellationToken cancellation)
    {
        Transposed.Multiply(p, u);
        SolutionFactor(cancellation).Solve(u);
    }

    /// <summary>
    /// The right-hand side (37) of the mixed system, from <see cref="DataGram"/> times the data. Folding ℓ into the first block
    /// instead would have its rounding error divided by the shift.
    /// </summary>
    public void MixedLoad(ReadOnlySpan<double> weightedData, Span<double> load)
    {
        Spread.Multiply(weightedData[FreeCount..], load);
        weightedData[..FreeCount].CopyTo(load[Size..]);
    }

    /// <summary>The integral of a data vector's readings.</summary>
    public double Integral(ReadOnlySpan<double> data) => Vectors.Dot(ObservedWeights, data[FreeCount..]);

    /// <summary>A matrix without its columns at the given unknowns.</summary>
    private SparseMatrix Open(SparseMatrix matrix) => OpenCount == Size ? matrix : matrix.Where((_, column) => !_isGiven[column]);

    /// <summary>A square matrix in which the given unknowns are coupled to nothing, so that a solve leaves them at zero.</summary>
    private SparseMatrix Decoupled(SparseMatrix matrix) =>
        OpenCount == Size ? matrix : matrix.Where((row, column) => row == column || !(_isGiven[row] || _isGiven[column]));
}
