using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The operator of a problem in time, with no matrix in space and time. V and M are inverted by a transform in time and solves in
/// space. The mixed system is not separable, so it is factorised only where a level has few unknowns.
/// </summary>
internal sealed class SeparableOperator : ForwardOperator
{
    /// <summary>Exact factors of M are kept up to so many bytes.</summary>
    public const double ExactFactorBytes = 400e6;

    /// <summary>Data are differences of such solutions, and may be a ten-thousandth of them.</summary>
    private const double MultiplierTolerance = 1e-11;

    /// <summary>Of one level's norm, in which the given nodes are coupled to nothing.</summary>
    private readonly SparseLdl _normFactor;
    private readonly Route _route;

    /// <param name="discretisation">One in time.</param>
    /// <param name="route">How its problems are solved.</param>
    /// <param name="bands">Those of Lanczos.</param>
    /// <param name="cancellation">Stops the work.</param>
    public SeparableOperator(Discretisation discretisation, Route route, Band[] bands, CancellationToken cancellation)
        : base(discretisation, bands)
    {
        (Matrices, _route) = (discretisation.Separable!, route);
        var given = Indices.Positions(Matrices.GivenNodes, Matrices.Nodes);
        var openNorm = Matrices.Space.Norm.Where((row, column) => row == column || (given[row] < 0 && given[column] < 0));
        Order = NestedDissection.Order(Matrices.Space.Norm, Dissection.Directions(discretisation.Layout!.Space, null), cancellation);
        _normFactor = new SparseLdl(openNorm, Order, cancellation);
        MultiplierFactor = route == Route.Levels ? LevelSystem.MultiplierFactor(Matrices, cancellation) : BySines(cancellation);
        var spread = discretisation.Observation.Assemble().Transpose();
        Spread = LinearMap.Of(Size, ObservedCount, (readings, load) =>
        {
            spread.Multiply(readings, load);
            Matrices.Confine(load);
        });
        DataGram = LinearMap.Of(DataSize, DataSize, (data, weighted) =>
        {
            M.Multiply(data, weighted);
            O.Multiply(data[FreeCount..], weighted[FreeCount..]);
        });
        Transposed = LinearMap.Of(Size, DataSize, ApplyTransposed);
        Posterior = route == Route.Levels ? new LevelPosterior(this) : new NoPosterior(this);
    }

    public SeparableMatrices Matrices { get; }

    public override LinearMap V => Matrices.V;

    public override LinearMap M => Matrices.M;

    public override LinearMap B => Matrices.B;

    public override LinearMap DataGram { get; }

    public override LinearMap Transposed { get; }

    public override LinearMap Spread { get; }

    /// <summary>Of one level's nodes.</summary>
    public override int[] Order { get; }

    public override IFactor MultiplierFactor { get; }

    public override Posterior Posterior { get; }

    /// <summary>The node at which each of a level's multipliers lies.</summary>
    public int[] FreeNodes => Array.ConvertAll(Discretisation.Layout!.Free[..Matrices.FreeNodes], unknown => unknown - Matrices.Nodes);

    public override long Bytes => base.Bytes + Transposed.Bytes + Spread.Bytes + Matrices.Bytes;

    public override RefinedSystem Factorise(double epsilon, CancellationToken cancellation) => _route == Route.Levels
        ? new LevelSystem(Matrices, epsilon, cancellation)
        : throw new NotSupportedException("The levels are too large to be factorised as dense blocks.");

    protected override IFactor FactoriseSolutions(CancellationToken cancellation) =>
        new KroneckerFactor(Matrices.Time.Mass(), _normFactor, Matrices.IsStartGiven ? 1 : 0);

    protected override OrthogonalPart FindOrthogonalPart(CancellationToken cancellation) => new SeparableOrthogonalPart(this, cancellation);

    private void ApplyTransposed(ReadOnlySpan<double> data, Span<double> load)
    {
        using Scratch weighted = new(ObservedCount), spread = new(Size);
        O.Multiply(data[FreeCount..], weighted.Values);
        Spread.Multiply(weighted.Values, spread.Values);
        Matrices.BTransposed.Multiply(data, load);
        Vectors.AddScaled(load, 1, spread.Values);
        Matrices.Confine(load);
    }

    private SineFactor BySines(CancellationToken cancellation)
    {
        var (diffusion, inertia, order) = (Matrices.Space.Diffusion, Matrices.Space.Inertia, Indices.Following(Order, FreeNodes));
        double[] a = SineFactor.Eigenvalues(Matrices.M.Terms[0].Time), b = SineFactor.Eigenvalues(Matrices.M.Terms[1].Time);
        if ((double)_normFactor.Bytes * a.Length <= ExactFactorBytes)
            return new SineFactor(a.Length, new LaneLdl(diffusion, a, inertia, b, order, cancellation));
        var decoupled = new KroneckerSum((SparseMatrix.WithDiagonal(a), diffusion), (SparseMatrix.WithDiagonal(b), inertia));
        var rough = new BinnedFactor(a, b, shift => new SparseLdl(diffusion.Plus(inertia, shift), order, cancellation));
        return new SineFactor(a.Length, new ConjugateGradients(decoupled, rough, MultiplierTolerance));
    }
}
