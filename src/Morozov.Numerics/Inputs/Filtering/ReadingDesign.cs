using BitFaster.Caching.Lru;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Inputs;

/// <summary>What the filter reads of one set of values.</summary>
/// <param name="Values">For each tap, less the response to what is known.</param>
/// <param name="Rest">The squared norm of what compression left out, where that is noise alone.</param>
/// <param name="Residuals">For each reading, less the response of an iterate.</param>
/// <param name="Probes">Those of what is known, and then the numbers' coordinates.</param>
/// <param name="Mean">That of the readings themselves.</param>
internal sealed record Readout(double[] Values, double Rest, double[] Residuals, double[] Probes, double Mean)
{
    /// <summary>What else than the misfit draws each number, as σ² times the slope of a logarithm; null for nothing.</summary>
    public double[]? Pull { get; init; }
}

/// <summary>
/// The readings that are used, in the order of time, as taps of the channels. The readings of a picture become its coefficients on
/// those combinations of the patterns that are orthonormal on the pixels that it has.
/// </summary>
internal sealed class ReadingDesign
{
    /// <summary>A combination of patterns that lies in missing pixels, but for rounding, is left out.</summary>
    private const double LeastVisible = 1e-11;

    /// <summary>The bytes of the filters that are kept for other frames and draws.</summary>
    public const double CacheBytes = 128e6;

    private readonly IReadOnlyList<PointReading> _readings;
    private readonly PictureBasis? _basis;
    private readonly SparseMatrix _mixing;
    private readonly ClassicLru<Sizes, Conditional?> _conditionals;
    private readonly ClassicLru<Sizes, double> _priorVariances = new(256);

    /// <summary>
    /// The readings of each picture, and what takes its products with the patterns to its coefficients; null for the identity.
    /// </summary>
    private readonly (int[] Readings, DenseMatrix? Mixing)[] _pictures = [];

    /// <param name="responses">With the timetable of <see cref="Schedule"/>.</param>
    /// <param name="isUsed">For each reading.</param>
    /// <param name="numbers">Null where none is to be found.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ReadingDesign(ModalResponses responses, bool[] isUsed, NumberColumn[]? numbers, CancellationToken cancellation)
    {
        var (readings, basis) = (responses.Readings, responses.Basis);
        (Responses, _readings, _basis, Numbers) = (responses, readings, basis, numbers ?? []);
        var planned = responses.Timetable.Readings;
        Used = [.. Indices.Where(isUsed, true).OrderBy(reading => readings[reading].Time)];
        SparseMatrix mixing;
        if (basis is null)
        {
            mixing = SparseMatrix.Selection(Used, planned.Count);
            Taps = new Taps(
                Array.ConvertAll(Used, tap => planned.Steps[tap]), Array.ConvertAll(Used, tap => planned.RowOf[tap]), planned.Rows);
        }
        else
        {
            (_pictures, mixing) = Pictures(basis, planned.Count, cancellation);
            var firsts = Array.ConvertAll(Indices.All(mixing.RowCount), tap => mixing.Columns[mixing.Starts[tap]]);
            var (steps, isWhole) =
                (Array.ConvertAll(firsts, tap => planned.Steps[tap]), Array.TrueForAll(_pictures, one => one.Mixing is null));
            Taps = isWhole
                ? new Taps(steps, Array.ConvertAll(firsts, tap => planned.RowOf[tap]), planned.Rows)
                : new Taps(steps, Indices.All(steps.Length),
                    mixing.Times(SparseMatrix.Selection(planned.RowOf, planned.Rows.RowCount)).Times(planned.Rows));
        }

        (_mixing, Constants) = (mixing, Array.ConvertAll(responses.Constants, one => mixing.Times(one.Readings)));
        ConstantCheck.Require(responses.Priors, Constants);
        Constants =
            [.. Constants, .. Numbers.Select(number => Vectors.Mix(1, Compress(number.Readings), 1, mixing.Times(number.Along.Readings)))];
        Count = basis is { IsComplete: true } ? Used.Length : Taps.Count;
        Starts = new int[responses.Steps + 1];
        Array.ForEach(Taps.Steps, step => Starts[step + 1]++);
        for (var step = 0; step < responses.Steps; step++)
            Starts[step + 1] += Starts[step];
        var states = responses.Weights.Length + responses.Timetable.ReadChannels + (2 * Panel.Width);

        // A linearised filter holds a transition for each step, which is then most of it.
        var rows = Taps.Count + Taps.Rows.RowCount + (responses.IsLinearised ? responses.Steps * responses.Weights.Length : 0);
        _conditionals = new((int)Math.Clamp(CacheBytes / (16.0 * states * rows), 4, 4096));
    }

    public ModalResponses Responses { get; }

    /// <summary>The readings, in the order of time. Where the sensors are the channels, these are the taps.</summary>
    public int[] Used { get; }

    public Taps Taps { get; }

    /// <summary>The first tap of each step, and their number.</summary>
    public int[] Starts { get; }

    /// <summary>The taps of each unknown at 1, and then those of a unit step of each number.</summary>
    public double[][] Constants { get; }

    public NumberColumn[] Numbers { get; }

    /// <summary>The taps, and the numbers in <see cref="Readout.Rest"/>.</summary>
    public int Count { get; }

    /// <summary>Those that the constants leave.</summary>
    public int Freedom => Count - Constants.Length;

    public bool IsCompressed => _basis is not null;

    public long Bytes => _conditionals.Sum(entry => entry.Value?.Bytes ?? 0) + (8L * Taps.Count * (Constants.Length + 3));

    /// <summary>The channel and the time of each tap that any design may use: a reading, or a pattern at each time of reading.</summary>
    public static List<(int Channel, double Time)> Schedule(IReadOnlyList<PointReading> readings, PictureBasis? basis) => basis is null
        ? [.. readings.Select(reading => (reading.Sensor, reading.Time))]
        : [.. Times(readings).SelectMany(time => Indices.All(basis.Patterns.Rows).Select(pattern => (pattern, time)))];

    /// <summary>Null at sizes so far above the noise that rounding would decide.</summary>
    public Conditional? At(Sizes sizes, CancellationToken cancellation) =>
        _conditionals.GetOrAdd(sizes, _ => Conditional.Of(this, sizes, cancellation));

    /// <summary>The mean of the readings' prior variances, over σ².</summary>
    public double PriorVariance(Sizes sizes, CancellationToken cancellation) =>
        _priorVariances.GetOrAdd(
            sizes, _ => KalmanFilter.PriorVariance(this, new StateModel(this, sizes, cancellation), cancellation) / Count);

    /// <summary>What a change of the readings does to the taps.</summary>
    public double[] Compress(double[] values) =>
        _basis is null
            ? Array.ConvertAll(Used, reading => values[reading])
            : [.. _pictures.SelectMany(picture => Coefficients(picture, values))];

    /// <param name="values">The readings.</param>
    /// <param name="residuals">Those, or what an iterate leaves of them.</param>
    /// <param name="known">What else the unknowns need not explain.</param>
    public Readout Read(double[] values, double[] residuals, Response known)
    {
        var (rest, taps) = (_basis is { IsComplete: true } ? Leftovers(residuals) : [],
            Vectors.Mix(1, Compress(residuals), -1, _mixing.Times(known.Readings)));
        return new Readout(taps, Vectors.Dot(rest, rest), residuals, known.Probes, Used.Average(reading => values[reading]));
    }

    /// <summary>What no pattern holds of each reading of the pictures; 0 for one that is not used.</summary>
    public double[] Leftovers(double[] values)
    {
        var leftovers = new double[values.Length];
        foreach (var picture in _pictures)
        {
            var coefficients = Coefficients(picture, values);
            var fitted = _basis!.Patterns.TransposeTimes(picture.Mixing?.TransposeTimes(coefficients) ?? coefficients);
            Array.ForEach(picture.Readings, reading => leftovers[reading] = values[reading] - fitted[_readings[reading].Sensor]);
        }

        return leftovers;
    }

    private static List<double> Times(IReadOnlyList<PointReading> readings) =>
        [.. readings.Select(reading => reading.Time).Distinct().Order()];

    private double[] Coefficients((int[] Readings, DenseMatrix? Mixing) picture, double[] values)
    {
        var pixels = new double[_basis!.Patterns.Columns];
        Array.ForEach(picture.Readings, reading => pixels[_readings[reading].Sensor] += values[reading]);
        var products = _basis.Patterns.Times(pixels);
        return picture.Mixing?.Times(products) ?? products;
    }

    /// <summary>
    /// With UΛUᵀ the patterns' Gram matrix on a picture's pixels, its coefficients are Λ^(−1/2)Uᵀ products, and read Λ^(1/2)Uᵀ channels.
    /// </summary>
    private ((int[], DenseMatrix?)[] Pictures, SparseMatrix Mixing) Pictures(
        PictureBasis basis, int planned, CancellationToken cancellation)
    {
        var (size, times, byPixel) = (basis.Patterns.Rows, Times(_readings), basis.Patterns.Transpose());
        var (pictures, blocks, seen) =
            (new List<(int[], DenseMatrix?)>(), new List<SparseMatrix>(), new Dictionary<string, (double[], DenseMatrix)>());
        foreach (var picture in Used.GroupBy(reading => _readings[reading].Time))
        {
            var surplus = Enumerable.Repeat(-1.0, byPixel.Rows).ToArray();
            foreach (var reading in picture)
                surplus[_readings[reading].Sensor]++;
            var odd = SparseMatrix.Row(surplus);
            var channels = SparseMatrix.Selection([.. Enumerable.Range(times.BinarySearch(picture.Key) * size, size)], planned);
            if (odd.Values.Length == 0)
            {
                pictures.Add(([.. picture], null));
                blocks.Add(channels);
                continue;
            }

            var key = string.Join(' ', odd.Columns.Zip(odd.Values));
            if (!seen.ContainsKey(key) && SparseMatrix.Selection(odd.Columns, byPixel.Rows).Times(byPixel) is var rows)
                seen[key] = DenseAlgebra.Identity(size).AddProduct(rows, rows.Scaled(row => odd.Values[row]), isTransposed: true)
                    .Leading(LeastVisible, cancellation);
            var (values, vectors) = seen[key];
            pictures.Add(([.. picture], vectors.Scaled(row => 1 / Math.Sqrt(values[row]))));
            blocks.Add(SparseMatrix.Full(vectors.Scaled(row => Math.Sqrt(values[row])).ToArray(), values.Length, size).Times(channels));
        }

        return ([.. pictures], SparseMatrix.Stack(blocks, planned));
    }
}
