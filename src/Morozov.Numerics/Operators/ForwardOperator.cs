using Morozov.Numerics.Caching;
using Morozov.Numerics.Dense;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Operators;

/// <summary>
/// A = (B, C) from V to H = M × O, with its factorisations. A data vector, an element of H, holds the multiplier's values at
/// the free unknowns and then the observation's values at the observed ones.
/// </summary>
internal sealed class ForwardOperator
{
    private readonly Once<SparseLdl> _solutionFactor = new();
    private readonly Once<SaddleSystem> _usual = new();
    private readonly Once<SaddleSystem> _deep = new();
    private readonly Once<OrthogonalPart> _orthogonal = new();

    public ForwardOperator(AssimilationProblem problem, CancellationToken cancellation)
    {
        Problem = problem;
        Forms = problem.Forms;
        Order = NestedDissection.Order(Forms.Solution, problem.Directions(), cancellation);
        var all = Indices.All(Size);
        cancellation.ThrowIfCancellationRequested();
        var multiplier = Forms.Multiplier.Select(Forms.Free, Forms.Free);
        MultiplierFactor = new SparseLdl(multiplier, Indices.Within(Order, Forms.Free, Size), cancellation);
        Observation = Forms.Observation.Select(Forms.Observed, Forms.Observed);
        Equation = Forms.Equation.Select(Forms.Free, all);
        cancellation.ThrowIfCancellationRequested();
        DataGram = new SparseBuilder(DataSize, DataSize, multiplier.Values.Length + Observation.Values.Length)
            .Add(multiplier).Add(Observation, FreeCount, FreeCount).Build();
        cancellation.ThrowIfCancellationRequested();
        Transposed = new SparseBuilder(DataSize, Size, Equation.Values.Length + Observation.Values.Length)
            .Add(Equation).Add(Forms.Observation.Select(Forms.Observed, all), FreeCount).Build().Transpose();

        ObservedWeights = new double[ObservedCount];
        var ones = new double[ObservedCount];
        ones.AsSpan().Fill(1);
        Observation.Multiply(ones, ObservedWeights);
        ObservedMeasure = Vectors.Dot(ones, ObservedWeights);
        for (var triangle = 0; triangle < problem.Mesh.TriangleCount; triangle++)
            Area += problem.Elements.Area(triangle);
    }

    public AssimilationProblem Problem { get; }

    public Discretisation Forms { get; }

    /// <summary>A fill-reducing order of the unknowns, from which every factorisation takes its own.</summary>
    public int[] Order { get; }

    public int Size => Forms.Solution.RowCount;

    public int FreeCount => Forms.Free.Length;

    public int ObservedCount => Forms.Observed.Length;

    public int DataSize => FreeCount + ObservedCount;

    public double Area { get; }

    /// <summary>The matrix of b, from all unknowns to the free ones.</summary>
    public SparseMatrix Equation { get; }

    /// <summary>The inner product of O, on the observed unknowns.</summary>
    public SparseMatrix Observation { get; }

    /// <summary>The inner product of H.</summary>
    public SparseMatrix DataGram { get; }

    /// <summary>Takes a data vector p to the load (p, Av) of every basis function v.</summary>
    public SparseMatrix Transposed { get; }

    /// <summary>The weights whose dot product with observed values is their integral.</summary>
    public double[] ObservedWeights { get; }

    /// <summary>The integral of 1 over the observed set.</summary>
    public double ObservedMeasure { get; }

    public SparseLdl MultiplierFactor { get; }

    public long Bytes =>
        Forms.Bytes + Problem.Elements.Bytes + Equation.Bytes + Observation.Bytes + DataGram.Bytes + Transposed.Bytes
        + MultiplierFactor.Bytes + (_solutionFactor.IfBuilt?.Bytes ?? 0) + (_usual.IfBuilt?.Bytes ?? 0) + (_deep.IfBuilt?.Bytes ?? 0)
        + (_orthogonal.IfBuilt?.Bytes ?? 0);

    public SparseLdl SolutionFactor(CancellationToken cancellation) =>
        _solutionFactor.IfBuilt ?? _solutionFactor.Get(BuildSolutionFactor, cancellation);

    /// <summary>The mixed system at ε = the band's shift.</summary>
    public SaddleSystem Shifted(Band band, CancellationToken cancellation) =>
        (band == Band.Usual ? _usual : _deep).Get(token => Shift(band, token), cancellation);

    public OrthogonalPart Orthogonal(CancellationToken cancellation) =>
        _orthogonal.Get(token => new OrthogonalPart(this, token), cancellation);

    /// <summary>image = A u.</summary>
    public void Apply(ReadOnlySpan<double> u, Span<double> image)
    {
        Equation.Multiply(u, image);
        MultiplierFactor.Solve(image);
        Vectors.Gather(u, Forms.Observed, image[FreeCount..]);
    }

    /// <summary>image = A u and load = (Au, Av) for every basis function v, in every lane.</summary>
    public void ApplyNormal(Panel u, Panel image, Panel load)
    {
        Equation.Multiply(u, image);
        MultiplierFactor.Solve(image);
        image.GatherRows(u, Forms.Observed, FreeCount);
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
        var observed = Forms.Observed;
        load[..Size].Clear();
        weightedData[..FreeCount].CopyTo(load[Size..]);
        for (int i = 0, first = FreeCount; i < observed.Length; i++)
            load[observed[i]] = weightedData[first + i];
    }

    /// <summary>The integral of a data vector's observation.</summary>
    public double Integral(ReadOnlySpan<double> data) => Vectors.Dot(ObservedWeights, data[FreeCount..]);

    private SparseLdl BuildSolutionFactor(CancellationToken cancellation) => new(Forms.Solution, Order, cancellation);

    private SaddleSystem Shift(Band band, CancellationToken cancellation) => new(
        Forms.Observation.Plus(Forms.Solution, band.Shift), Equation, Forms.Multiplier.Select(Forms.Free, Forms.Free),
        SaddleSystem.Interleave(Order, Indices.All(Size), Forms.Free), cancellation);
}
