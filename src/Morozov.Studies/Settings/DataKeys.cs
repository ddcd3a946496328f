using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Settings;

/// <summary>The readings, synthetic or measured; the truth to judge a solution by; and the numbers wanted of it.</summary>
internal static class DataKeys
{
    private static readonly Scope OnSynthetic = new("to synthetic data, not with data.file", values => !values.Has(File!));

    private static readonly Scope OnTwin = new("with truth.boundary, truth.initial or truth.source", IsTwin);

    private static readonly Scope WithTruthFile = new("with truth.file", values => values.Has(TruthFile!));

    public static readonly Setting<double> NoiseLevel = new("noise.level", NumberKind.NotNegative, "5%",
        "The norm of the noise relative to that of the exact data: the paper's delta_r.")
    {
        Scope = OnSynthetic,
        StoresDefault = true,
        IsColumn = true,
        Canonical = values => values.Has(NoiseDelta!) || values.Has(NoiseSigma!) ? null : values.Get(NoiseLevel!),
    };

    public static readonly Setting<double> NoiseDelta = new("noise.delta", NumberKind.NotNegative, null,
        "The absolute norm of the noise, in place of level.")
    { Scope = OnSynthetic, IsColumn = true };

    public static readonly Setting<double> NoiseSigma = new("noise.sigma", NumberKind.NotNegative, null,
        "The standard deviation of each reading's noise, in place of level. Draws are not rescaled.")
    { Scope = OnSynthetic, IsColumn = true, Measures = UnitKind.Value };

    public static readonly Setting<NoiseScale> Scale = new("noise.scale", ChoiceKind.Of<NoiseScale>(), "observed",
        "Where the noise is drawn and measured.")
    { Scope = OnSynthetic, StoresDefault = true, IsColumn = true };

    public static readonly Setting<NoiseModel> Model = new("noise.model", ChoiceKind.Of<NoiseModel>(), "uniform",
        "The distribution of the noise. With sigma the default is gaussian.")
    {
        Scope = OnSynthetic,
        StoresDefault = true,
        IsColumn = true,
        Canonical = values => values.Has(NoiseSigma) && !values.Has(Model!) ? NoiseModel.Gaussian : values.Get(Model!),
    };

    public static readonly Setting<long> Seed = new("noise.seed", NumberKind.Whole(long.MinValue, long.MaxValue), "1",
        "Chooses the random draws.")
    {
        AxisName = "seed",
        Scope = OnSynthetic with { Text = "to random noise, which split is not" },
        IsHarmless = true,
        StoresDefault = true,
        IsColumn = true,
        Canonical = values => values.Get(Model) == NoiseModel.Split ? 0L : values.Get(Seed!),
    };

    public static readonly Setting<double> NoiseLength = new("noise.length", NumberKind.Positive, "0.1",
        "The correlation length of correlated noise, in metres if there is a unit.")
    { Scope = OfModel(NoiseModel.Correlated), StoresDefault = true, IsColumn = true, Measures = UnitKind.Distance };

    public static readonly Setting<double> NoisePerp = new("noise.perp", new NumberKind { Max = 1 }, "0.5",
        "The share of delta that split noise puts orthogonal to the operator's range.")
    { Scope = OfModel(NoiseModel.Split), StoresDefault = true, IsColumn = true };

    public static readonly Setting<long> Replicates = new("noise.replicates", NumberKind.Whole(1, StudyLimits.Realisations), "1",
        "The number of noise draws for each scenario, or {until: 2%} for as many as make its mean that precise.")
    { CanVary = false, Canonical = _ => null };

    public static readonly Setting<string> File = new(
        "data.file", new FileKind(), null, "A table of measurements, relative to the study file.")
    { Changes = Stage.Readings, IsRequired = true };

    public static readonly Setting<double> Delta = new("data.delta", NumberKind.NotNegative, null,
        "The absolute norm of the measurements' noise.")
    { IsColumn = true };

    public static readonly Setting<double> Level = new("data.level", NumberKind.NotNegative, null,
        "The norm of the noise relative to that of the measurements, frame by frame.")
    { IsColumn = true };

    public static readonly Setting<double> Sigma = new("data.sigma", NumberKind.NotNegative, null, "The standard deviation of one reading.")
    { IsColumn = true, Measures = UnitKind.Value };

    public static readonly TableKeys Table = new("data", Stage.Readings);

    public static readonly Setting<DataFit> Fit = new("data.fit", ChoiceKind.Of<DataFit>(), "interpolation",
        "How readings become values at the nodes. least-squares averages those that are denser than the mesh.")
    {
        Scope = new(
            "to an observed region or boundary, not to sensors, and with formulation: inputs only to data.delta and data.level",
            values => !DomainKeys.HasSensors(values)
                && (values.Formulation == FormulationKind.Mixed || values.Has(Delta) || values.Has(Level))),
        IsHarmless = true,
        Changes = Stage.Readings,
    };

    public static readonly ConditionKeys TruthBoundary = new("truth.boundary", "truth_", Stage.Known, Stage.Known, mayBeUncertain: false);

    public static readonly Setting<string> TruthInitial = new("truth.initial", FormulaKind.Quantity, null,
        "The true initial state of a twin experiment, where time.initial is unknown.")
    { Scope = EquationKeys.Initial.Scope, Changes = Stage.Known, Measures = UnitKind.Value };

    public static readonly Setting<long> TruthRefine = new("truth.refine", NumberKind.Whole(0, StudyLimits.Refinements), "1",
        "How often the mesh and the time step are halved for a twin's true solution, so that its data do not fit the mesh exactly.")
    { Scope = OnTwin, Changes = Stage.Known };

    public static readonly Setting<string> TruthFile = new("truth.file", new FileKind(), null,
        "Values measured at other places, which only judge the solution. They are read like data.file.")
    { Scope = new("with data.file", values => values.Has(File)) };

    public static readonly SensorKeys TruthSensors = new("truth.sensors", "truth_sensor", "truth.file", Stage.Solve,
        "The places of truth.file", WithTruthFile);

    public static readonly TableKeys TruthTable = new("truth", Stage.Solve, WithTruthFile);

    public static readonly Setting<string> Target = new("target", TextKind.Line, null,
        "The region or boundary on which the error matters. Join several with +.")
    {
        Scope = new(
            "with an exact solution or a twin experiment", values =>
                !values.Has(File) || values.Has(EquationKeys.Solution) || IsTwin(values)),
        Changes = Stage.Known,
        IsColumn = true,
    };

    public static readonly ProbeKeys Probes = new();

    /// <summary>Any of these makes a study a twin experiment, as does a number to find with no other readings.</summary>
    public static Setting[] TwinSettings => field ??= [.. TruthBoundary.Settings, TruthInitial, .. OpenKeys.TruthSource.Settings];

    /// <summary>The ways to give the size of the noise, of which a study uses one at most.</summary>
    public static Setting<double>[] NoiseSizes => [NoiseLevel, NoiseDelta, NoiseSigma, Delta, Level, Sigma];

    /// <summary>The setting that gives the size of a scenario's noise; null if none does.</summary>
    public static StatedNoise? StatedNoiseOf(Scenario scenario) =>
        Array.Find(NoiseSizes, scenario.Has) is { } size ? new StatedNoise(size.Key, scenario.Get(size)) : null;

    public static bool IsTwin(Combination values) =>
        TwinSettings.Any(values.Has) || (!values.Has(File) && !values.Has(EquationKeys.Solution) && values.Seeks);

    private static Scope OfModel(NoiseModel model) => new($"with noise.model: {model.ToName()}", values => values.Get(Model) == model);
}
