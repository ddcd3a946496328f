using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Inputs;

/// <summary>A reading that the others contradict.</summary>
/// <param name="Reading">Its number.</param>
/// <param name="Excess">What it reads, less what they predict.</param>
/// <param name="IsWild">Whether nothing in the part could have caused it, so that it is to be left out.</param>
internal sealed record Suspect(int Reading, double Excess, bool IsWild)
{
    public static string Describe(double excess) =>
        FormattableString.Invariant($"{Math.Abs(excess):G3} {(excess > 0 ? "above" : "below")}");
}

/// <summary>
/// Asks how well real readings predict each other. Without reading i the others miss it by mᵢ/Sᵢᵢ, and yᵀSy falls by mᵢ²/Sᵢᵢ.
/// </summary>
internal sealed class Screening(SizeFit fit, ReadingRows rows, double? statedSigma, CancellationToken cancellation)
{
    /// <summary>
    /// The chance that sound readings have one accused: of many, and of so few that one makes a large share of the misfit.
    /// </summary>
    private const double FalseAlarms = 1e-5, FalseAlarmsOfFew = 1e-3, LargeShare = 0.3;

    /// <summary>A suspect is also off by so many σ, and a pixel by so many.</summary>
    private const double LeastDeviations = 5, PixelDeviations = 8;

    /// <summary>
    /// Without a wild reading, those next to it are within so many σ, or this share of its excess. A sharp event leaves them off.
    /// </summary>
    private const double Calm = 3.5, CalmShare = 0.125;
    private const int Neighbours = 3, MostSuspects = 64, LeastFreedom = 6;

    /// <summary>
    /// A hot spot explains a reading if its χ² is within this of a wild reading's. So many of the likeliest spots are tried.
    /// </summary>
    private const double SpotMargin = 10;
    private const int Spots = 24;

    /// <summary>
    /// A sensor disagrees if an offset and a gain of its own win this χ², or if it is so many times as noisy as the rest.
    /// </summary>
    private const double SensorGain = 50, NoisyRatio = 3;

    private readonly ReadingDesign _design = fit.Design;
    private readonly Conditional _conditional = fit.Design.At(fit.Best.Sizes, cancellation)!;

    private double[] Misfit => field ??= _conditional.Misfit(fit.Readout.Values);

    private double[] Complements => _conditional.Complements(cancellation);

    private double Sigma => statedSigma ?? fit.Best.Sigma;

    /// <summary>Pixels that no pattern of the unknowns comes near, by the robust deviation of all; at most one in fifty.</summary>
    private List<Suspect> WildPixels()
    {
        var leftovers = _design.Leftovers(fit.Readout.Residuals);
        var rest = Array.ConvertAll(_design.Responses.Basis!.Leverages, leverage => Math.Max(1 - leverage, 1e-6));
        double Size(int reading) => Math.Abs(leftovers[reading]) / Math.Sqrt(rest[rows.Readings[reading].Sensor]);

        // What a very wild pixel leaks into the others must not condemn them.
        var noise = Math.Max(1.4826 * _design.Used.Select(Size).Median(), Math.Max(statedSigma ?? 0, 1e-7 * Math.Abs(fit.Readout.Mean)));
        var least = Math.Max(PixelDeviations * noise, _design.Used.Max(Size) / 2);
        var wild = _design.Used.Where(reading => Size(reading) > least).GroupBy(reading => rows.Readings[reading].Time)
            .SelectMany(
                picture => picture.OrderByDescending(Size).Where((reading, rank) => rank == 0 || rest[rows.Readings[reading].Sensor] > 0.9))
            .Select(reading => new Suspect(reading, leftovers[reading] / rest[rows.Readings[reading].Sensor], IsWild: true)).ToList();
        return wild.Count <= _design.Used.Length / 50 ? wild : [];
    }

    /// <summary>The worst first. Each is judged with those before it left out.</summary>
    public List<Suspect> Suspects()
    {
        var suspects = new List<Suspect>();
        if (_design.IsCompressed || _design.Freedom < LeastFreedom)
            return _design.IsCompressed ? WildPixels() : suspects;
        var (misfit, quadratic) = (Misfit.ToArray(), _conditional.Quadratic(fit.Readout.Values));
        var isSteady = rows.Names.Series.Count == 0;
        while (suspects.Count < (isSteady ? 1 : MostSuspects))
        {
            var tap = Indices.All(misfit.Length).MaxBy(i => Math.Abs(Surprise(misfit, i)));
            var (gain, excess) = (Math.Pow(Surprise(misfit, tap), 2), misfit[tap] / Complements[tap]);
            var scale = Math.Sqrt(Math.Max(quadratic - gain, 1e-12 * quadratic) / (_design.Freedom - 1));

            // Readings that are calmer than stated, as rounded or simulated ones are, must not make every small surprise a large one.
            var chance = 2 * misfit.Length * StudentT.CDF(0, 1, _design.Freedom - 1, -Math.Sqrt(gain) / Math.Max(scale, statedSigma ?? 0));
            var allowed = gain > LargeShare * quadratic ? FalseAlarmsOfFew : FalseAlarms;
            if (!(gain > 0 && chance < allowed && Math.Abs(excess) > LeastDeviations * (statedSigma ?? scale)))
                break;
            var unit = new double[misfit.Length];
            unit[tap] = 1;
            Vectors.AddScaled(misfit, -excess, _conditional.Misfit(unit));
            var isWild = isSteady
                ? BestSpot(tap) < gain - (SpotMargin * scale * scale)
                : Near(tap).All(other => Math.Abs(Surprise(misfit, other)) < Math.Max(Calm * scale, CalmShare * Math.Sqrt(gain)));
            suspects.Add(new Suspect(_design.Used[tap], excess, isWild));
            quadratic -= gain;
            if (!isWild)
                break;
        }

        return suspects;
    }

    /// <summary>
    /// A sensor whose whole record disagrees with the others, and how. It predicts its own next reading well, so it is tested whole:
    /// columns Z of an offset and a gain lower yᵀSy by (Zᵀm)ᵀ(ZᵀSZ)⁻¹(Zᵀm). Of two sensors that disagree, either could be wrong.
    /// </summary>
    public (string Sensor, string Finding)? OddSensor(double[] values)
    {
        if (_design.IsCompressed || rows.Names.Series.Count < 3)
            return null;
        var places = Indices.Positions(_design.Used, values.Length);
        var sensors =
            rows.Names.Series.Select(series => (series.Name, Taps: series.Readings.Select(i => places[i]).Where(tap => tap >= 0).ToArray()))
            .Where(sensor => sensor.Taps.Length >= LeastFreedom).ToList();
        if (sensors.Count < 3)
            return null;
        if (StandsOut(
            sensor => Math.Sqrt(sensor.Average(tap => Math.Pow(Surprise(Misfit, tap), 2))), NoisyRatio, 2 * Sigma) is var (noisy, noise))
            return (noisy, FormattableString.Invariant($"scatters by {noise:G2}, far more than the other sensors"));
        if (_conditional.Model.Parts.FirstOrDefault(part => part.Index == _design.Responses.Priors.Length) is { } part
            && _conditional.Estimate(fit.Readout.Values).Coefficients is var found
            && StandsOut(sensor => found.Chunk(_conditional.Model.Width).Select(level => level[part.First + SensorOf(sensor[0])])
                .MaxBy(Math.Abs), 2, 3 * Sigma) is var (biased, offset))
        {
            return (biased, $"reads {(part.Step is null ? "" : "up to ")}{Suspect.Describe(offset)} what the other sensors predict");
        }

        return StandsOut(sensor => Drift(sensor, values), 1.2, SensorGain * fit.Best.Sigma * fit.Best.Sigma) is var (drifting, _)
            ? (drifting, "drifts away from what the other sensors predict")
            : null;

        (string, double)? StandsOut(Func<int[], double> measure, double ratio, double least) =>
            sensors.Select(sensor => (sensor.Name, Value: measure(sensor.Taps))).OrderByDescending(one => Math.Abs(one.Value)).ToList()
                is [var first, var second, ..] && Math.Abs(first.Value) > Math.Max(ratio * Math.Abs(second.Value), least) ? first : null;
    }

    private int SensorOf(int tap) => rows.Readings[_design.Used[tap]].Sensor;

    private double Surprise(double[] misfit, int tap) => Complements[tap] > 1e-13 ? misfit[tap] / Math.Sqrt(Complements[tap]) : 0;

    /// <summary>The same sensor's taps just before and after one.</summary>
    private IEnumerable<int> Near(int tap)
    {
        bool IsSame(int other) => SensorOf(other) == SensorOf(tap);
        return Enumerable.Range(0, tap).Reverse().Where(IsSame).Take(Neighbours)
            .Concat(Enumerable.Range(tap + 1, _design.Used.Length - tap - 1).Where(IsSame).Take(Neighbours));
    }

    /// <summary>What yᵀSy falls by if a multiple of some taps is free.</summary>
    private double Gain(double[] taps) => _conditional.Quadratic(taps) is var stiffness && stiffness > 1e-13 * Vectors.Dot(taps, taps)
        ? Math.Pow(Vectors.Dot(taps, Misfit), 2) / stiffness
        : 0;

    /// <summary>The most that a spot at one node of an unknown explains, among those that a tap sees best.</summary>
    private double BestSpot(int tap) => Indices.All(_design.Responses.Priors.Length).Select(k =>
    {
        var byNode = SparseMatrix.Selection(_design.Taps.RowOf, _design.Taps.Rows.RowCount).Times(_design.Taps.Rows)
            .Times(_design.Responses.Direct(k)).Transpose();
        return Indices.All(byNode.Rows)
            .OrderByDescending(node => byNode[node, tap] * byNode[node, tap] / Vectors.Dot(byNode[node], byNode[node]))
            .Take(Spots).Max(node => Gain(byNode[node].ToArray()));
    }).DefaultIfEmpty().Max();

    /// <summary>The larger gain of a sensor's own rise, and of a steady drift.</summary>
    private double Drift(int[] taps, double[] values)
    {
        double[] rise = new double[Misfit.Length], drift = new double[Misfit.Length];
        foreach (var (i, tap) in taps.Index())
        {
            // The fitted rise, and not the read one, whose noise would explain itself.
            rise[tap] = values[_design.Used[tap]] - Misfit[tap] - (values[_design.Used[taps[0]]] - Misfit[taps[0]]);
            drift[tap] = i;
        }

        return Math.Max(Gain(rise), Gain(drift));
    }
}
