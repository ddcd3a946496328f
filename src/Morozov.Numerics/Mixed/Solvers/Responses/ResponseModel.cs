using System.Collections.Concurrent;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Eigenpairs (μ, p) of AA* among the data whose multiplier lies in a <see cref="ResponseSpace"/>. They span all readings, so for any
/// frame or replicate g − Au = Σ ε/(μ + ε) (g, p) p and u = Σ (g, p)/(μ + ε) A*p, and no small residual comes from a difference.
/// </summary>
internal sealed class ResponseModel
{
    /// <summary>The work goes as the cube of the readings.</summary>
    public const int MostReadings = 256;

    private const int MostMultipliers = 1600, RememberedComplements = 512;

    /// <summary>Of one set of vectors. Three are held while the model is built.</summary>
    private const long MostEntries = 30_000_000;

    /// <summary>Below this share of the largest μ, A*p is rounding error: two sensors in one place, or one on an imposed value.</summary>
    private const double LeastValue = 1e-22;

    private readonly AssembledOperator _forward;
    private readonly BoundedCache<SparseMatrix, VectorSet> _truths = new(2);
    private readonly double[][] _loads;
    private readonly VectorSet _analysis;
    private readonly VectorSet _leverages;
    private readonly ConcurrentDictionary<double, double[]> _complements = [];

    private ResponseModel(AssembledOperator forward, CleanData clean, ResponseSpace space, CancellationToken cancellation)
    {
        SolveHost.Report("decomposing");
        var (size, readings) = (forward.Size, forward.ObservedCount);
        (_forward, _loads) = (forward, Array.ConvertAll(Indices.All(space.LoadCount), j => forward.M.Times(space.Multipliers[j])));
        (Values, var pairs) = Diagonalise(Pairs(space, cancellation), cancellation);
        // Small eigenvalues drown in the rounding error of large ones, so they are found again among themselves.
        foreach (var level in (ReadOnlySpan<double>)[1e-4, 1e-10])
            Sharpen(pairs, level * Values[^1], cancellation);

        (Fields, Readings, _leverages, _analysis) = (new(size), new(readings), new(readings), new(readings + _loads.Length));
        for (var j = 0; j < Values.Length; j++)
        {
            var isSeen = Values[j] > LeastValue * Values[^1];
            Values[j] = isSeen ? Values[j] : 0;
            Vectors.Scale(Fields.Add(), isSeen ? 1 : 0, pairs[j]);
            pairs[j].Slice(size, readings).CopyTo(Readings.Add());
            pairs[j][size..].CopyTo(_analysis.Add());
            forward.O.Multiply(Readings[j], _analysis[j]);
            var leverage = _leverages.Add();
            for (var i = 0; i < readings; i++)
                leverage[i] = Readings[j][i] * _analysis[j][i];
        }

        Exact = clean.Exact is null ? null : new ExactProducts(forward, clean, Fields);
        if (Exact is not null && forward.Discretisation.HasOwnErrorNorm)
            ErrorGram =
                DenseMatrix.Of(Fields.Project(forward.Discretisation.ErrorNorm.Multiply, cancellation), Values.Length, Values.Length);
    }

    /// <summary>μ.</summary>
    public double[] Values { get; }

    /// <summary>A*p, orthogonal in V with the squared norms μ.</summary>
    public VectorSet Fields { get; }

    /// <summary>The readings of each p.</summary>
    public VectorSet Readings { get; }

    /// <summary>Null with no exact solution.</summary>
    public ExactProducts? Exact { get; }

    /// <summary>The fields' products in the norm of errors; null where that is V.</summary>
    public DenseMatrix? ErrorGram { get; }

    public long Bytes => Fields.Bytes + (3 * _analysis.Bytes) + (ErrorGram?.Bytes ?? 0);

    /// <summary>Whether a model is likely to fit in its memory: it takes up to some eight vectors for each reading.</summary>
    public static bool Suits(double unknowns, int readings) =>
        readings is > 0 and <= MostReadings && unknowns * (4 * readings + 64) <= MostEntries;

    /// <summary>Null if no small space can be certified.</summary>
    public static ResponseModel? Build(AssembledOperator forward, CleanData clean, CancellationToken cancellation)
    {
        double[] Load(double reading)
        {
            var realisation = new Realisation(forward, clean);
            realisation.Set([.. clean.Data.AsSpan(0, forward.FreeCount), .. Enumerable.Repeat(reading, forward.ObservedCount)]);
            return realisation.Data[..forward.FreeCount];
        }

        try
        {
            var space = new ResponseSpace(
                forward, clean.Origin?.SlopeImage is { } slope ? [Load(0), slope[..forward.FreeCount]] : [Load(0)], cancellation);
            return space.Grow((int)Math.Min(MostMultipliers, MostEntries / forward.Size))
                ? new ResponseModel(forward, clean, space, cancellation)
                : null;
        }
        catch (ArithmeticException)
        {
            // Lanczos takes over, and reports the fault if it shares it.
            return null;
        }
    }

    /// <summary>Writes (g, p) for each p.</summary>
    public void Analyse(double[] data, Span<double> coefficients)
    {
        double[] parts = [.. data.AsSpan(_forward.FreeCount), .. _loads.Select(load => Vectors.Dot(load, data))];
        for (var j = 0; j < Values.Length; j++)
            coefficients[j] = Vectors.Dot(_analysis[j], parts);
    }

    /// <summary>1 − Hᵢᵢ = Σ ε/(μ + ε) pᵢ(Op)ᵢ. The first are remembered, since every frame scans the same ε.</summary>
    public double[] Complements(double epsilon)
    {
        if (_complements.TryGetValue(epsilon, out var complements))
            return complements;
        complements = new double[_leverages.Length];
        _leverages.AddCombination(Array.ConvertAll(Values, value => epsilon / (value + epsilon)), complements);
        if (_complements.Count < RememberedComplements)
            _complements[epsilon] = complements;
        return complements;
    }

    /// <summary>What the rows of a measured truth read of each field.</summary>
    public VectorSet ReadBy(SparseMatrix rows, CancellationToken cancellation) => _truths.Get(
        rows,
        _ =>
        {
            var read = new VectorSet(rows.RowCount);
            for (var j = 0; j < Fields.Count; j++)
                rows.Multiply(Fields[j], read.Add());
            return read;
        },
        cancellation);

    /// <summary>For each p of an orthonormal basis: A*p, its readings, and its coefficients on the loads.</summary>
    private VectorSet Pairs(ResponseSpace space, CancellationToken cancellation)
    {
        var (size, readings) = (_forward.Size, _forward.ObservedCount);
        var pairs = new VectorSet(size + readings + space.LoadCount);
        for (var j = 0; j < space.Images.Count; j++)
        {
            space.Images[j].CopyTo(pairs.Add());
            if (j < space.LoadCount)
                pairs[j][size + readings + j] = 1;
        }

        var orthonormal = SignedCholesky.InverseFactor(new DenseMatrix(readings, readings).Add(_forward.O))
            ?? throw RefinedSystem.TooIllConditioned();
        var fields = new Panel(pairs.Length);
        for (var first = 0; first < readings; first += Panel.Width)
        {
            var (count, lanes) = (Math.Min(Panel.Width, readings - first), new Panel(readings));
            for (var lane = 0; lane < count; lane++)
                lanes.SetLane(lane, orthonormal[first + lane]);
            lanes.Values.CopyTo(fields.Slice(size, readings));
            var weighted = new Panel(readings);
            _forward.O.Multiply(lanes, weighted);
            _forward.Spread.Multiply(weighted, fields);
            _forward.SolutionFactor(cancellation).Solve(fields);
            pairs.Add(fields, count);
        }

        return pairs;
    }

    private (double[] Values, VectorSet Pairs) Diagonalise(VectorSet pairs, CancellationToken cancellation)
    {
        // V acts on the first rows alone, and the image's others stay zero.
        var matrix = pairs.Project(_forward.V.Multiply, cancellation);
        var (values, turned) = (SymmetricEigen.Decompose(matrix, pairs.Count, cancellation), new VectorSet(pairs.Length));
        pairs.Combine(matrix, turned, cancellation);
        return (values, turned);
    }

    private void Sharpen(VectorSet pairs, double level, CancellationToken cancellation)
    {
        var small = new VectorSet(pairs.Length);
        while (small.Count < Values.Length && Values[small.Count] < level)
            pairs[small.Count].CopyTo(small.Add());
        var (values, turned) = Diagonalise(small, cancellation);
        values.CopyTo(Values, 0);
        for (var j = 0; j < values.Length; j++)
            turned[j].CopyTo(pairs[j]);
    }
}
