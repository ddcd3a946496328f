using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// Orthonormal patterns over many sensors, such as a camera's pixels, that hold what the unknowns can do to them. A picture is then
/// read by its few coefficients, whose noise is as white as that of the pixels.
/// </summary>
/// <param name="Patterns">A row for each.</param>
/// <param name="IsComplete">Whether the unknowns can make no other pattern, so that the rest of a picture is noise.</param>
internal sealed record PictureBasis(DenseMatrix Patterns, bool IsComplete)
{
    /// <summary>Up to so many sensors are channels of their own.</summary>
    public const int MostSteady = 512, MostInTime = 64;

    /// <summary>The most patterns that are looked at, and that a steady problem keeps.</summary>
    public const int MostCandidates = 768;

    private const int DrawsInTime = 3 * Panel.Width;
    private const double MostEntries = 4e7;

    /// <summary>A pattern below this share of its trial is left out.</summary>
    private const double Least = 1e-6;

    /// <summary>If patterns must be left out, those of the constants and of smooth fields are the last to go.</summary>
    private const double PlainWeight = 30, SmoothWeight = 5;

    /// <summary>For each pixel, the share of its own reading that the patterns fit.</summary>
    public double[] Leverages => field ??= Array.ConvertAll(
        Indices.All(Patterns.Columns), pixel => Enumerable.Range(0, Patterns.Rows).Sum(row => Patterns[row, pixel] * Patterns[row, pixel]));

    /// <summary>Null where the sensors are few.</summary>
    /// <param name="model">The part.</param>
    /// <param name="trials">Its responses.</param>
    /// <param name="others">Pictures that something besides the unknowns can make.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static PictureBasis? Of(ForwardModel model, TrialResponses trials, IEnumerable<double[]> others, CancellationToken cancellation)
    {
        var (pixels, most) = (model.Sensors.RowCount, model.Time is null ? MostCandidates : MostInTime);
        if (pixels <= (model.Time is null ? MostSteady : MostInTime))
            return null;
        SolveHost.Report("compressing the readings");
        var room = (int)Math.Clamp(MostEntries / pixels, MostInTime, MostCandidates);
        var (space, panel, coefficients) = (new OrthonormalSet(SparseMatrix.Identity(pixels)), new Panel(pixels), new List<double[]>());
        space.Columns.Add().Fill(1 / Math.Sqrt(pixels));
        Add([.. trials.Plain()], PlainWeight);
        foreach (var lanes in others.Select(Centred).Chunk(Panel.Width))
            Keep([.. lanes.Select(picture => Over(picture, Math.Sqrt(Vectors.Dot(picture, picture))))], PlainWeight);
        Add([.. trials.Draws(Panel.Width, isRough: false, stream: 2)], SmoothWeight);
        var isComplete = false;
        for (var drawn = 0; !isComplete && space.Columns.Count < room && (model.Time is null || drawn < DrawsInTime); drawn += Panel.Width)
            isComplete = Add([.. trials.Draws(Panel.Width, isRough: true, stream: 3 + drawn)], 1) == 0;

        var all = DenseAlgebra.OfRows([.. Indices.All(space.Columns.Count).Select(column => space.Columns[column].ToArray())], pixels);

        // Where all the room may be kept, the last panel can still overrun it, and only rough patterns are lost.
        if (all.Rows <= most || room <= most)
            return new PictureBasis(all.Rows <= most ? all : all.Block(0, most, 0, pixels), isComplete && all.Rows < room);

        // The mean is always a pattern, so that an offset of all temperatures changes nothing.
        coefficients.Add([1e3 * PlainWeight]);
        var leading = DenseAlgebra.OfRows(coefficients, all.Rows).Directions(Least, cancellation).Vectors;
        return new PictureBasis(leading.Block(0, Math.Min(most, leading.Rows), 0, all.Rows).Times(all), isComplete && leading.Rows <= most);

        int Add(Trial[] batch, double weight)
        {
            var before = space.Columns.Count;
            foreach (var lanes in batch.Chunk(Panel.Width))
            {
                // Steps far apart differ enough to be worth a look.
                var pictures = trials.Run(lanes, cancellation).Where((_, step) => step < 4 || step % 3 == 0)
                    .Select(u => Array.ConvertAll(u, one => Centred(model.Sensors.Times(one)))).ToList();
                var norms = Array.ConvertAll(Indices.All(lanes.Length),
                    i => Math.Sqrt(pictures.Select(step => Vectors.Dot(step[i], step[i])).DefaultIfEmpty().Max()));
                pictures.ForEach(step => Keep([.. step.Select((picture, i) => Over(picture, norms[i]))], weight));
            }

            return space.Columns.Count - before;
        }

        void Keep(double[][] pictures, double weight)
        {
            Transposition.ToLanes(pictures, panel.Values);
            if (space.Columns.Count < room)
                space.Append(panel, Least);
            if (most < room)
                coefficients.AddRange(pictures.Select(
                    one => Array.ConvertAll(Indices.All(space.Columns.Count), j => weight * Vectors.Dot(space.Columns[j], one))));
        }
    }

    /// <summary>The patterns as rows on the nodes.</summary>
    public SparseMatrix Channels(SparseMatrix sensors) =>
        SparseMatrix.Stack(
            [.. Indices.All(Patterns.Rows).Select(row => SparseMatrix.Row(sensors.TransposedTimes(Patterns[row])))], sensors.ColumnCount);

    private static double[] Over(double[] picture, double norm) => Array.ConvertAll(picture, value => norm > 0 ? value / norm : 0);

    /// <summary>Less its mean. One that is even but for rounding becomes 0.</summary>
    private static double[] Centred(double[] picture)
    {
        var mean = picture.Average();
        return picture.Max() - picture.Min() > 1e-9 * Math.Abs(mean)
            ? Array.ConvertAll(picture, value => value - mean)
            : new double[picture.Length];
    }
}
