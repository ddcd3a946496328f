using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Loading;

/// <summary>Makes the canonical scenario of a combination, asking only for the settings that have an effect on it.</summary>
internal sealed class ScenarioBuilder(StudyDocument document, Combination values, StudyFiles files)
{
    /// <summary>In the order of their numbers, from 1.</summary>
    public static readonly string[] Sides = ["bottom", "right", "top", "left"];

    private readonly IReadOnlyList<Setting<double>[]> _disks = document.ShapesOf(Keys.Disks);
    private readonly IReadOnlyList<Setting<double>[]> _rectangles = document.ShapesOf(Keys.Rectangles);
    private readonly Dictionary<string, string> _canonicalSides = [];

    public Scenario Build()
    {
        var problem = values.Get(Keys.Problem);
        var isMeasured = values.Has(Keys.DataFile);
        var projector = values.Get(Keys.Projector);
        var constraint = values.Has(Keys.Constraint) ? values.Get(Keys.Constraint) : ProjectorKind.None;
        var rule = values.Get(Keys.Rule);
        return new Scenario
        {
            Problem = problem,
            Domain = BuildDomain(problem),
            Time = problem == ProblemKind.Heat ? new TimeSpec(values.Get(Keys.TimeEnd), (int)values.Get(Keys.TimeSteps)) : null,
            Solution = isMeasured ? values.Find(Keys.Solution) : values.Get(Keys.Solution),
            Source = UnlessZero(values.Find(Keys.Source)),
            Flux = problem == ProblemKind.Cauchy ? UnlessZero(values.Find(Keys.Flux)) : null,
            Noise = isMeasured ? null : BuildNoise(),
            Data = isMeasured ? BuildData() : null,
            Projector = projector,
            Constraint = constraint == projector || constraint == ProjectorKind.None ? null : constraint,
            Modes = HasModes(projector) || HasModes(constraint) ? (int)values.Get(Keys.Modes) : null,
            Rule = rule,
            Tau = rule == RuleKind.Morozov ? values.Get(Keys.Tau) : null,
            Epsilon = rule == RuleKind.Fixed ? values.Find(Keys.Epsilon) : null,
            Method = values.Get(Keys.Method),
            Curve = BuildCurve(),
        };
    }

    public static bool HasModes(ProjectorKind? projector) => projector is ProjectorKind.Admissible or ProjectorKind.Natural;

    private static string? UnlessZero(string? formula) => formula == "0" ? null : formula;

    private DomainSpec BuildDomain(ProblemKind problem)
    {
        if (values.Has(Keys.Mesh))
            return new DomainSpec { Mesh = HashOf(Keys.Mesh), Observed = values.Find(Keys.Observed) };

        var h = values.Get(Keys.H);
        if (problem == ProblemKind.Cauchy)
            return new DomainSpec { H = h, Observed = CanonicalSides(values.Find(Keys.Observed) ?? Sides[0]) };
        if (_disks.Count + _rectangles.Count == 0)
            return new DomainSpec { H = h, Shape = values.Get(Keys.Shape), Fraction = values.Get(Keys.Fraction) };

        return new DomainSpec
        {
            H = h,
            Disks = BuildShapes(_disks, numbers => new DiskSpec(numbers[0], numbers[1], numbers[2])),
            Rectangles = BuildShapes(_rectangles, numbers => new RectangleSpec(numbers[0], numbers[1], numbers[2], numbers[3])),
        };
    }

    private T[]? BuildShapes<T>(IReadOnlyList<Setting<double>[]> shapes, Func<double[], T> create) =>
        shapes.Count == 0 ? null : [.. shapes.Select(settings => create(Array.ConvertAll(settings, values.Get)))];

    /// <summary>Makes "Left + 1" the same as "bottom+left".</summary>
    private string CanonicalSides(string observed)
    {
        if (_canonicalSides.TryGetValue(observed, out var known))
            return known;

        var chosen = new SortedSet<int>();
        foreach (var part in observed.Split('+', StringSplitOptions.TrimEntries))
        {
            var side = part is [>= '1' and <= '4'] ? part[0] - '1' : Array.IndexOf(Sides, part.ToLowerInvariant());
            if (side < 0)
            {
                throw values.PlaceOf(Keys.Observed).Error($"domain.observed names {Wording.Quote(part)}, but a side of the square is " +
                    $"{Wording.OneOf(Sides)}. Join several with +, as in bottom+left.");
            }

            chosen.Add(side);
        }

        return _canonicalSides[observed] = string.Join('+', chosen.Select(side => Sides[side]));
    }

    private NoiseSpec BuildNoise()
    {
        var model = values.Get(Keys.Model);
        var delta = values.Find(Keys.NoiseDelta);
        return new NoiseSpec
        {
            Level = delta is null ? values.Get(Keys.NoiseLevel) : null,
            Delta = delta,
            Scale = values.Get(Keys.Scale),
            Model = model,
            Seed = model == NoiseModel.Split ? 0 : values.Get(Keys.Seed),
            Length = model == NoiseModel.Correlated ? values.Get(Keys.NoiseLength) : null,
            Perp = model == NoiseModel.Split ? values.Get(Keys.NoisePerp) : null,
        };
    }

    private DataSpec BuildData() => new()
    {
        File = HashOf(Keys.DataFile),
        Delta = values.Find(Keys.DataDelta),
        Level = values.Find(Keys.DataLevel),
        Sigma = values.Find(Keys.DataSigma),
    };

    private CurveSpec BuildCurve()
    {
        var (from, points) = (values.Get(Keys.CurveFrom), (int)values.Get(Keys.CurvePoints));
        return new CurveSpec(from, points == 1 ? from : values.Get(Keys.CurveTo), points);
    }

    private string HashOf(Setting<string> setting) => files.Open(values.Get(setting), setting.Key, values.PlaceOf(setting)).Hash;
}
