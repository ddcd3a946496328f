using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Settings;

/// <summary>The keys of a study file. The reader, its messages and the JSON Schema all come from this table.</summary>
internal static class Keys
{
    private const string OnShapes = "to laplace and heat on the built-in square, without domain.mesh, domain.disks or domain.rectangles";
    private const string OnHeat = "with problem: heat";
    private const string OnSynthetic = "to synthetic data, not with data.file";

    private static readonly TextKind Line = new(1024);
    private static readonly FormulaKind Function = new();
    private static readonly NumberKind EpsilonSize = new() { Min = 1e-20, Max = 1e20 };

    public static readonly Setting<string> Name = new("name", new TextKind(StudyLimits.NameLength), null,
        "The name that commands and queries know the study by. The default is the file's name.")
    { CanVary = false };

    public static readonly Setting<ProblemKind> Problem = Choice<ProblemKind>("problem", "laplace",
        "Laplace's equation observed in a region, the Cauchy problem observed on a boundary, or the heat equation.");

    public static readonly Setting<ShapeKind> Shape = new("domain.shape", ChoiceKind.Of<ShapeKind>(), "five-disks",
        "The observed region of the unit square.")
    { AxisName = "shape", Applies = OnShapes };

    public static readonly Setting<double> Fraction = new(
        "domain.fraction", new NumberKind { Max = 1, ExcludesMin = true, ExcludesMax = true }, "0.4",
        "The share of the square's area that is observed: the paper's alpha.")
    { AxisName = "fraction", Applies = OnShapes };

    public static readonly Setting<double> H = new("domain.h", new NumberKind { Max = 1, ExcludesMin = true }, "1/30",
        "The length of the mesh's edges.")
    { AxisName = "h", Applies = "to the built-in square, without domain.mesh" };

    public static readonly Setting<string> Mesh = new("domain.mesh", Line, null,
        "A Gmsh, FreeFEM or Medit file, relative to the study file.")
    { AxisName = "mesh_file" };

    public static readonly Setting<string> Observed = new("domain.observed", Line, null,
        "Regions or boundaries of domain.mesh by name or number, or sides of the square for cauchy. Join several with +.")
    { AxisName = "observed", Applies = "with domain.mesh or problem: cauchy" };

    public static readonly Setting<double> TimeEnd = new("time.end", NumberKind.Positive, "0.5",
        "The end of the time interval, which starts at 0.")
    { Applies = OnHeat };

    public static readonly Setting<long> TimeSteps = new("time.steps", NumberKind.Whole(2, StudyLimits.TimeSteps), "8",
        "The number of equal time steps.")
    { Applies = OnHeat };

    public static readonly Setting<string> Solution = new("solution", Function, "cubic",
        "The exact solution: cubic, exponential, or a formula in x, y and t. With data it is optional and has no default.");

    public static readonly Setting<string> Source = new("source", Function, null,
        "The known right-hand side s of -Δu = s, or of ∂u/∂t - Δu = s.");

    public static readonly Setting<string> Flux = new("flux", Function, null,
        "The known outward normal derivative on the observed boundary.")
    { Applies = "with problem: cauchy" };

    public static readonly Setting<double> NoiseLevel = new("noise.level", NumberKind.NotNegative, "5%",
        "The norm of the noise relative to that of the exact data: the paper's delta_r.")
    { Applies = OnSynthetic };

    public static readonly Setting<double> NoiseDelta = new("noise.delta", NumberKind.NotNegative, null,
        "The absolute norm of the noise, in place of level.")
    { Applies = OnSynthetic };

    public static readonly Setting<NoiseScale> Scale = new("noise.scale", ChoiceKind.Of<NoiseScale>(), "observed",
        "Where the noise is drawn and measured.")
    { Applies = OnSynthetic };

    public static readonly Setting<NoiseModel> Model = new("noise.model", ChoiceKind.Of<NoiseModel>(), "uniform",
        "The distribution of the noise.")
    { Applies = OnSynthetic };

    public static readonly Setting<double> NoiseLength = new("noise.length", NumberKind.Positive, "0.1",
        "The correlation length of correlated noise.")
    { Applies = "with noise.model: correlated" };

    public static readonly Setting<double> NoisePerp = new("noise.perp", new NumberKind { Max = 1 }, "0.5",
        "The share of delta that split noise puts orthogonal to the operator's range.")
    { Applies = "with noise.model: split" };

    public static readonly Setting<long> Seed = new("noise.seed", NumberKind.Whole(long.MinValue, long.MaxValue), "1",
        "Chooses the random draws.")
    { AxisName = "seed", Applies = "to random noise, which split is not", IsHarmless = true };

    public static readonly Setting<long> Replicates = new("noise.replicates", NumberKind.Whole(1, StudyLimits.Realisations), "1",
        "The number of noise draws for each scenario.")
    { CanVary = false };

    public static readonly Setting<string> DataFile = new("data.file", Line, null,
        "A table of measurements (x, y, t for heat, value), relative to the study file.");

    public static readonly Setting<double> DataDelta = new("data.delta", NumberKind.NotNegative, null,
        "The absolute norm of the measurements' noise.");

    public static readonly Setting<double> DataLevel = new("data.level", NumberKind.NotNegative, null,
        "The norm of the noise relative to that of the measurements.");

    public static readonly Setting<double> DataSigma = new("data.sigma", NumberKind.NotNegative, null,
        "The standard deviation of one reading.");

    public static readonly Setting<ProjectorKind> Projector = Choice<ProjectorKind>("projector", "none",
        "The constraints that the solution meets exactly.");

    public static readonly Setting<ProjectorKind> Constraint = new("constraint", ChoiceKind.Of<ProjectorKind>(), null,
        "The projector whose constraint norm is reported, if not the one that is imposed.")
    { AxisName = "constraint_projector" };

    public static readonly Setting<long> Modes = new("modes", NumberKind.Whole(1, StudyLimits.Modes), "5",
        "The number of eigenfunctions in the projector: the paper's N + 1.")
    { Applies = "when projector or constraint is admissible or natural", IsHarmless = true };

    public static readonly Setting<RuleKind> Rule = Choice<RuleKind>("rule", "morozov", "How epsilon is chosen.");

    public static readonly Setting<double> Tau = new("tau", NumberKind.Positive, "1",
        "Morozov's rule makes the discrepancy tau times delta.")
    { Applies = "with rule: morozov", IsHarmless = true };

    public static readonly Setting<double> Epsilon = new("epsilon", EpsilonSize, null,
        "The regularisation parameter of the fixed rule.")
    { AxisName = "fixed_epsilon", Applies = "with rule: fixed" };

    public static readonly Setting<MethodKind> Method = Choice<MethodKind>("method", "auto",
        "The algorithm that finds Morozov's solution.");

    public static readonly Setting<double> CurveFrom = new("curve.from", EpsilonSize, "1e-8",
        "The smallest epsilon of the stored curves.");

    public static readonly Setting<double> CurveTo = new("curve.to", EpsilonSize, "1e2",
        "The largest epsilon of the stored curves.")
    { Applies = "to curves of two points or more", IsHarmless = true };

    public static readonly Setting<long> CurvePoints = new("curve.points", NumberKind.Whole(1, StudyLimits.CurvePoints), "64",
        "The number of points, evenly spaced in the logarithm of epsilon.");

    public static readonly ShapeList Disks = new("domain.disks", "disk", ["radius"]);

    public static readonly ShapeList Rectangles = new("domain.rectangles", "rectangle", ["width", "height"]);

    public static IReadOnlyList<Setting> All { get; } =
    [
        Name, Problem, Shape, Fraction, H, Mesh, Observed, TimeEnd, TimeSteps, Solution, Source, Flux,
        NoiseLevel, NoiseDelta, Scale, Model, NoiseLength, NoisePerp, Seed, Replicates, DataFile, DataDelta, DataLevel, DataSigma,
        Projector, Constraint, Modes, Rule, Tau, Epsilon, Method, CurveFrom, CurveTo, CurvePoints,
    ];

    /// <summary>The ways to give the size of the noise, of which a study uses one at most.</summary>
    public static Setting[] NoiseSizes { get; } = [NoiseLevel, NoiseDelta, DataDelta, DataLevel, DataSigma];

    public static IReadOnlyList<ShapeList> ShapeLists { get; } = [Disks, Rectangles];

    /// <summary>The keys that hold other keys, each with an example of its value.</summary>
    public static OrderedDictionary<string, string> Sections { get; } = new()
    {
        ["domain"] = "{shape: disk, fraction: 0.4}",
        ["time"] = "{end: 0.5, steps: 8}",
        ["noise"] = "{level: 5%, replicates: 100}",
        ["data"] = "{file: data.csv, delta: 0.01}",
        ["curve"] = "{from: 1e-8, to: 1e2, points: 64}",
    };

    private static Setting<T> Choice<T>(string key, string fallback, string description) where T : struct, Enum =>
        new(key, ChoiceKind.Of<T>(), fallback, description);
}
