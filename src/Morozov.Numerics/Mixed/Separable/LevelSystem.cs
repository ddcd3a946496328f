using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The mixed system (37) of sensors in time, where a level has few unknowns. A level's block holds its multipliers
/// and then its values, so that the multipliers give the values large pivots.
/// </summary>
internal sealed class LevelSystem : RefinedSystem
{
    private readonly SeparableMatrices _matrices;
    private readonly LevelFactor _factor;

    public LevelSystem(SeparableMatrices matrices, double epsilon, CancellationToken cancellation)
        : this(matrices, epsilon, new LevelFactor(Blocks(matrices, epsilon), cancellation))
    {
    }

    private LevelSystem(SeparableMatrices matrices, double epsilon, LevelFactor factor)
        : base(Map(matrices, epsilon), factor, matrices.V.RowCount) => (_matrices, _factor) = (matrices, factor);

    /// <summary>The factor of M alone.</summary>
    public static LevelFactor MultiplierFactor(SeparableMatrices matrices, CancellationToken cancellation)
    {
        var free = matrices.FreeNodes;
        var unknowns = Places(matrices.Levels - 2, free, (level, place) => (level * free) + place);
        LevelTerm[] terms = [.. matrices.M.Terms.Select(term => new LevelTerm(term.Time, term.Space))];
        return new LevelFactor(new LevelMatrix(matrices.M.RowCount, unknowns, 0, terms, []), cancellation);
    }

    /// <summary>aᵀKa for each row a, where K is the first block of the inverse.</summary>
    public double[] Forms(SparseMatrix rows, CancellationToken cancellation) => _factor.InverseForms(rows, cancellation);

    /// <summary>Kᵢᵢ for each unknown, and 1 − (CKCᵀO)ᵢᵢ for each reading.</summary>
    public (double[] Variances, double[] Complements) Diagonals(CancellationToken cancellation)
    {
        var (nodes, free, sensors) = (_matrices.Nodes, _matrices.FreeNodes, _matrices.Sensors!);
        var variances = new double[_matrices.V.RowCount];
        double[] own = new double[sensors.Gram.RowCount], next = new double[own.Length];
        var places = new DenseMatrix(Panel.RoundUp(free + nodes), sensors.Count).Add(OpenPlaces(_matrices).Transpose(), free);
        var (image, gram) = (new DenseMatrix(places.Rows, sensors.Count), new DenseMatrix(sensors.Count, sensors.Count));
        void Read(DenseMatrix block, double sign, Span<double> bySensor)
        {
            image.SetProduct(block, places);
            gram.SetProduct(places, image, isTransposed: true);
            for (var sensor = 0; sensor < sensors.Count; sensor++)
                bySensor[sensor] = sign * gram[sensor, sensor];
        }

        foreach (var (level, diagonal, below) in
            _factor.InverseBlocks(cancellation).Take(_matrices.Levels - (_matrices.IsStartGiven ? 1 : 0)))
        {
            for (var node = 0; node < nodes; node++)
                variances[(level * nodes) + node] = diagonal[free + node, free + node];
            Read(diagonal, 1, own.AsSpan(level * sensors.Count));
            Read(below, -1, next.AsSpan(level * sensors.Count));
        }

        _matrices.Confine(variances);
        var timing = sensors.Timing;
        double Leverage(int reading) => sensors.Weight * timing.Entries(reading).Sum(j => timing.Entries(reading).Sum(
            k => timing.Values[j] * timing.Values[k] * (j == k ? own : next)[Math.Min(timing.Columns[j], timing.Columns[k])]));
        return (variances, Array.ConvertAll(Indices.All(timing.RowCount), reading => 1 - Leverage(reading)));
    }

    private static int[][] Places(int levels, int count, Func<int, int, int> unknown) => Array.ConvertAll(
        Indices.All(levels),
        level => Array.ConvertAll(Indices.All(Panel.RoundUp(count)), place => place < count ? unknown(level, place) : -1));

    private static SparseMatrix OpenPlaces(SeparableMatrices matrices) =>
        matrices.Sensors!.Places.Where((_, node) => Array.BinarySearch(matrices.GivenNodes, node) < 0);

    private static LevelMatrix Blocks(SeparableMatrices matrices, double epsilon)
    {
        var (time, space, levels, nodes, free) = (matrices.Time, matrices.Space, matrices.Levels, matrices.Nodes, matrices.FreeNodes);
        var given = Indices.Positions(matrices.GivenNodes, nodes);
        bool IsGiven(int level) => level == 0 && matrices.IsStartGiven;
        var unknowns = Places(levels, free + nodes, (level, place) => place < free
            ? level == 0 || level == levels - 1 ? -1 : (levels * nodes) + ((level - 1) * free) + place
            : IsGiven(level) || given[place - free] >= 0 ? -1 : (level * nodes) + place - free);
        var (mass, derivative) = (time.Mass(), time.Derivative());
        LevelTerm[] terms =
        [
            new(mass, space.Diffusion, Factor: -1), new(time.Stiffness(), space.Inertia, Factor: -1),
            new(mass, space.Steady, 0, free), new(derivative, space.Storage, 0, free),
            new(mass, space.Steady.Transpose(), free, 0), new(derivative.Transpose(), space.Storage.Transpose(), free, 0),
            new(mass, space.Norm, free, free, epsilon),
        ];

        var (count, gram) = (matrices.Sensors!.Count, matrices.Sensors.Gram);
        var rows = new DenseMatrix(count, unknowns[0].Length).Add(OpenPlaces(matrices), 0, free);
        double[] Weights(int sensor, int later) => Array.ConvertAll(
            Indices.All(levels), level => IsGiven(level) ? 0 : gram[(level * count) + sensor, ((level + later) * count) + sensor]);
        var sensors = Array.ConvertAll(Indices.All(count), s => new SensorTerm([.. rows[s]], Weights(s, 0), Weights(s, 1)));
        return new LevelMatrix(matrices.V.RowCount + matrices.M.RowCount, unknowns, free, terms, sensors);
    }

    private static LinearMap Map(SeparableMatrices matrices, double epsilon)
    {
        var (split, size) = (matrices.V.RowCount, matrices.V.RowCount + matrices.M.RowCount);
        return LinearMap.Of(size, size, (x, result) =>
        {
            using var scratch = new Scratch(split);
            Span<double> work = scratch.Values, primal = result[..split], dual = result[split..];
            matrices.BTransposed.Multiply(x[split..], primal);
            matrices.V.Multiply(x, work);
            Vectors.AddScaled(primal, epsilon, work);
            matrices.Spread.Multiply(matrices.Observation.Times(x), work);
            Vectors.AddScaled(primal, matrices.Sensors!.Weight, work);
            matrices.Confine(primal);
            matrices.B.Multiply(x, dual);
            using var weighted = new Scratch(dual.Length);
            matrices.M.Multiply(x[split..], weighted.Values);
            Vectors.AddScaled(dual, -1, weighted.Values);
        });
    }
}
