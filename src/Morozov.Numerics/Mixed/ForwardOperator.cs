using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The paper's A = (B, C) from V to H = M × O, with its factorisations. A data vector, an element of H, holds the multiplier's
/// values and then the readings. Solutions are sought among the vectors that vanish at the given unknowns: the adjoint and the
/// factorisations never put anything there.
/// </summary>
internal abstract class ForwardOperator
{
    private readonly CancellableLazy<IFactor> _solutionFactor = new();
    private readonly CancellableLazy<RefinedSystem>[] _shifted;
    private readonly CancellableLazy<OrthogonalPart> _orthogonal = new();

    protected ForwardOperator(Discretisation discretisation, Band[] bands)
    {
        (Discretisation, Bands) = (discretisation, bands);
        _shifted = Array.ConvertAll(bands, _ => new CancellableLazy<RefinedSystem>());
        double[] ones = [.. Enumerable.Repeat(1.0, ObservedCount)];
        ObservedWeights = discretisation.ObservationNorm.Times(ones);
        ObservedMeasure = Vectors.Dot(ones, ObservedWeights);
    }

    public Discretisation Discretisation { get; }

    public abstract LinearMap V { get; }

    public abstract LinearMap M { get; }

    public virtual LinearMap O => Discretisation.ObservationNorm;

    public abstract LinearMap B { get; }

    public virtual LinearMap C => Discretisation.Observation;

    /// <summary>In descending order of ε.</summary>
    public Band[] Bands { get; }

    /// <summary>A fill-reducing order of the unknowns, or of the first level's, from which every factorisation takes its own.</summary>
    public abstract int[] Order { get; }

    public int Size => Discretisation.Size;

    /// <summary>The unknowns that are not given: the dimension of the space of solutions.</summary>
    public int OpenCount => Size - Discretisation.Given.Length;

    public int FreeCount => Discretisation.EquationCount;

    public int ObservedCount => Discretisation.ReadingCount;

    public int DataSize => FreeCount + ObservedCount;

    /// <summary>The inner product of H.</summary>
    public abstract LinearMap DataGram { get; }

    /// <summary>Takes a data vector p to the load (p, Av) of every basis function v.</summary>
    public abstract LinearMap Transposed { get; }

    /// <summary>Cᵀ.</summary>
    public abstract LinearMap Spread { get; }

    /// <summary>The weights whose dot product with readings is their integral.</summary>
    public double[] ObservedWeights { get; }

    /// <summary>The integral of 1 over the observed set.</summary>
    public double ObservedMeasure { get; }

    public abstract IFactor MultiplierFactor { get; }

    public abstract Posterior Posterior { get; }

    /// <summary>Without the discretisation's own.</summary>
    public virtual long Bytes =>
        DataGram.Bytes + MultiplierFactor.Bytes + Posterior.Bytes
        + (_solutionFactor.IfBuilt?.Bytes ?? 0) + _shifted.Sum(system => system.IfBuilt?.Bytes ?? 0) + (_orthogonal.IfBuilt?.Bytes ?? 0);

    public Band BandOf(double epsilon)
    {
        var index = 0;
        while (epsilon < Bands[index].Least)
            index++;
        return Bands[index];
    }

    public IFactor SolutionFactor(CancellationToken cancellation) =>
        _solutionFactor.IfBuilt ?? _solutionFactor.Get(FactoriseSolutions, cancellation);

    /// <summary>The mixed system at ε = the band's shift.</summary>
    public RefinedSystem Shifted(Band band, CancellationToken cancellation) =>
        _shifted[band.Index].Get(token => FactoriseWithTheRest(band.Shift, token), cancellation);

    /// <summary>The mixed system (37): [[εV + CᵀOC, Bᵀ], [B, −M]].</summary>
    public abstract RefinedSystem Factorise(double epsilon, CancellationToken cancellation);

    public OrthogonalPart Orthogonal(CancellationToken cancellation) => _orthogonal.Get(FindOrthogonalPart, cancellation);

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
        C.Assemble().Multiply(u, image, FreeCount);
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

    protected abstract IFactor FactoriseSolutions(CancellationToken cancellation);

    protected abstract OrthogonalPart FindOrthogonalPart(CancellationToken cancellation);

    /// <summary>A factorisation begins with work for one thread, during which another builds what the solve will need after it.</summary>
    private RefinedSystem FactoriseWithTheRest(double shift, CancellationToken cancellation)
    {
        RefinedSystem? system = null;
        SharedLoop.Do(() => system = Factorise(shift, cancellation), () => _ = (Transposed, Orthogonal(cancellation)));
        return system!;
    }
}
