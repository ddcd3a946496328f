using Morozov.Numerics.Equations;
using Morozov.Numerics.Regularisation;
using static System.FormattableString;

namespace Morozov.Numerics.Inputs;

/// <summary>The sizes of one measurement, without its wild readings, and what its user should be told of the readings.</summary>
internal sealed class ScreenedFit
{
    private const int MostRounds = 6, MostNamed = 3;

    /// <summary>More than this share of wild readings is no accident.</summary>
    private const double MostWild = 0.05;

    private readonly DiscretePart _part;
    private readonly Measurement _measurement;
    private readonly List<Suspect> _leftOut = [];
    private readonly List<string> _warnings = [];

    public ScreenedFit(DiscretePart part, IPartModel model, Measurement measurement, CancellationToken cancellation)
    {
        (_part, _measurement, Values) = (part, measurement, [.. measurement.Readings]);
        var sigma = measurement.Delta > 0 ? measurement.Delta : null;
        Fit = model.Fit(Values, sigma, measurement.Offset, cancellation);
        var (screening, suspects) = Screen();
        for (var round = 0; round < MostRounds && LeaveOut(suspects.FindAll(suspect => suspect.IsWild)); round++)
        {
            Fit = model.Fit(Values, sigma, measurement.Offset, cancellation);
            (screening, suspects) = Screen();
        }

        // Jumps come after the wild readings are gone, since they would explain some of those.
        if (JumpSearch.Improve(Fit, sigma, measurement.Offset, cancellation) is { } sharper)
        {
            try
            {
                Fit = model.Settle(sharper, cancellation);
                (screening, suspects) = Screen();
            }
            catch (DivergedException)
            {
                // The part has no solution with those jumps, and it has one without.
            }
        }

        if (screening is not null)
            Doubt(screening.OddSensor(Values), suspects.FirstOrDefault());
        if (sigma is { } stated && Fit.Choice.IsSigmaFree)
            _warnings.Add(Raised(stated));

        (Screening?, List<Suspect>) Screen() =>
            measurement.IsChecked && new Screening(Fit, part.Rows, sigma, cancellation) is var made ? (made, made.Suspects()) : (null, []);
    }

    /// <summary>The readings, with NaN for those that are left out.</summary>
    public double[] Values { get; }

    public SizeFit Fit { get; }

    public IEnumerable<string> Warnings => _warnings;

    /// <summary>What was done to the readings.</summary>
    public IEnumerable<string> Notes()
    {
        if (_leftOut.Count > 0)
        {
            var more = _leftOut.Count > MostNamed ? $"; and {_leftOut.Count - MostNamed} more" : "";
            yield return $"Left out as wild: {string.Join("; ", _leftOut.Take(MostNamed).Select(Describe))}{more}.";
        }

        foreach (var (size, prior) in Fit.Best.Sizes.Fields.Zip(Fit.Design.Responses.Priors).Where(one => one.First.Jumps is not null))
        {
            var (step, runs) = (Fit.Design.Responses.Step, size.Jumps!.Runs.ToList());
            var times = runs.Take(MostNamed).Select(run => Invariant($"from t = {run.From * step:G6} to {run.To * step:G6}"));
            var more = runs.Count > MostNamed ? $", and {runs.Count - MostNamed} more" : "";
            yield return $"The unknown '{prior.Unknown.Name}' has a jump {string.Join(", one ", times)}{more}.";
        }

        var (amplitude, _, duration) = Fit.Best.Sizes.Fields[^1];
        if (Fit.Choice.HasOffsets)
        {
            yield return Invariant($"The sensors fit far better if each is off by about {amplitude * Fit.Best.Sigma:G2}")
                + (Fit.Choice.HasDrift
                    ? Invariant($", drifting over a time of {duration:G2}, which may also be an error of the model") : "")
                + ". The bands include that.";
        }
    }

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private string Describe(Suspect suspect) =>
        $"{_part.Rows.Names.Of(suspect.Reading)} reads {Suspect.Describe(suspect.Excess)} what the other readings predict";

    private bool LeaveOut(List<Suspect> wild)
    {
        if (wild.Count == 0 || _leftOut.Count + wild.Count > Math.Max(2, MostWild * Values.Length))
            return false;
        _leftOut.AddRange(wild);
        wild.ForEach(suspect => Values[suspect.Reading] = double.NaN);
        return true;
    }

    private void Doubt((string Sensor, string Finding)? sensor, Suspect? kept)
    {
        const string Check = "Check its place, its column and its calibration.";
        if (sensor is var (name, finding))
            _warnings.Add($"{Capital(name)} {finding}. {Check} If it is sound, the model misses something there.");
        else if (kept is not null)
            _warnings.Add(
                $"{Capital(Describe(kept))}. It is kept, since a sharp change of an unknown could cause that. If none did, remove it.");

        // In a steady problem a reading is a whole sensor.
        if (_leftOut.Count > 0 && _part.Problem.Equation.Time is null && _part.Rows.Readings.Count <= PictureBasis.MostInTime)
            _warnings.Add($"{Capital(Describe(_leftOut[0]))}, and is left out. {Check}");
    }

    private string Raised(double stated)
    {
        var setting = _measurement.StatedAs is { Name: var name, Value: var value } && !name.EndsWith("sigma", StringComparison.Ordinal)
            ? Invariant($", which is {name} = {value * Fit.Best.Sigma / stated:G2}")
            : "";
        var steps = _part.Problem.Equation.Time is null ? "" : "too few time.steps to follow the unknown, ";
        return Invariant($"The readings scatter more than stated, so σ is raised from {stated:G3} to {Fit.Best.Sigma:G3}{setting}. ")
            + $"The likely causes are {steps}a wrong material, boundary condition or sensor's place, "
            + "too coarse a mesh, or noisier sensors.";
    }
}
