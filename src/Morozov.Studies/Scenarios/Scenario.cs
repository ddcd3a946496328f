using System.Diagnostics;
using System.Text.Json.Serialization;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;
using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Scenarios;

public enum ProblemKind { Laplace, Cauchy, Heat, Operator }

/// <summary>What is regularised: the field, as in the paper, or the unknown inputs.</summary>
public enum FormulationKind { Mixed, Inputs }

public enum ShapeKind { Disk, Exterior, FiveDisks }

/// <summary>
/// One point of a study, in canonical form: a value for each setting that has an effect on it, in the order of their declarations.
/// A file is the hash of its bytes, so that two spellings of one computation have one <see cref="ScenarioIdentity"/>.
/// </summary>
[JsonConverter(typeof(ScenarioConverter))]
public sealed class Scenario : IEquatable<Scenario>
{
    private readonly (Setting Setting, object Meaning)[] _entries;

    internal Scenario(IEnumerable<(Setting Setting, object Meaning)> entries) => _entries = [.. entries];

    public ProblemKind Problem => Get(DomainKeys.Problem);

    public FormulationKind Formulation => (FormulationKind?)MeaningOf(MethodKeys.Formulation) ?? FormulationKind.Mixed;

    /// <summary>Whether its field comes with the inputs that were found, such as a flux.</summary>
    public bool HasUnknownInputs => Formulation == FormulationKind.Inputs;

    /// <summary>Null in a steady problem.</summary>
    public TimeGrid? Time => Find(EquationKeys.TimeEnd) is { } end ? new TimeGrid(end, (int)Get(EquationKeys.TimeSteps)) : null;

    public RuleKind Rule => Get(MethodKeys.Rule);

    public CurveSpec Curve => new(Get(MethodKeys.CurveFrom), Get(MethodKeys.CurveTo), (int)Get(MethodKeys.CurvePoints));

    /// <summary>The hash of the mesh file, if there is one.</summary>
    public string? MeshFile => Find(DomainKeys.Mesh);

    /// <summary>The hash of the measurements; null for synthetic data.</summary>
    public string? DataFile => Find(DataKeys.File);

    /// <summary>Null for measurements.</summary>
    public NoiseOptions? Noise => DataFile is not null ? null : new NoiseOptions
    {
        Level = Find(DataKeys.NoiseLevel),
        Delta = Find(DataKeys.NoiseDelta),
        Sigma = Find(DataKeys.NoiseSigma),
        Scale = Get(DataKeys.Scale),
        Model = Get(DataKeys.Model),
        Seed = Get(DataKeys.Seed),
        Length = Find(DataKeys.NoiseLength),
        Perp = Get(DataKeys.NoisePerp),
    };

    public SolveOptions Options => new()
    {
        Projector = Get(MixedKeys.Projector),
        Constraint = (ProjectorKind?)MeaningOf(MixedKeys.Constraint),
        Modes = (int)Get(MixedKeys.Modes),
        Rule = Rule,
        Tau = Get(MethodKeys.Tau),
        Epsilon = Find(MethodKeys.Epsilon),
        Method = Get(MethodKeys.Method),
        Curve = Curve.Epsilons(),
        CurveMayEnd = Get(MethodKeys.CurveMayEnd),
    };

    internal IReadOnlyList<(Setting Setting, object Meaning)> Entries => _entries;

    /// <summary>The same, for a loop that a large sweep runs for each scenario.</summary>
    internal ReadOnlySpan<(Setting Setting, object Meaning)> Span => _entries;

    /// <summary>L. A scenario that holds none has L = 1.</summary>
    internal double Length => Find(DomainKeys.Length) ?? 1;

    internal bool HasSensors => Has(DomainKeys.Sensors);

    /// <summary>The numbers to find, in the order in which they are reported.</summary>
    internal IEnumerable<Setting> Sought =>
        _entries.Where(entry => entry.Meaning is UncertainNumber { IsSought: true }).Select(entry => entry.Setting);

    internal bool IsTwin => DataKeys.TwinSettings.Any(Has) || (DataFile is null && !Has(EquationKeys.Solution) && Sought.Any());

    /// <summary>Whether the part is the built-in unit square.</summary>
    internal bool IsSquare => MeshFile is null && !Has(DomainKeys.Box) && !Has(DomainKeys.Layers);

    /// <summary>The unit of u; null unless it is said to be a temperature.</summary>
    internal Degree? Degree => MeaningOf(EquationKeys.Temperature) is TemperatureScale scale ? Degree.Of(scale) : null;

    internal double? AbsoluteZero => (double?)Degree?.Zero;

    /// <summary>Whether the equation is the paper's, with nothing known on the boundary but what its problems know.</summary>
    internal bool HasPapersEquation => !EquationKeys.Coefficients.Any(Has) && !Has(EquationKeys.Velocity) && !Has(EquationKeys.Boundary)
        && !Has(EquationKeys.Initial) && !Has(EquationKeys.Contacts) && !Has(DomainKeys.Symmetry);

    public bool Equals(Scenario? other) => other is not null && _entries.AsSpan().SequenceEqual(other._entries);

    public override bool Equals(object? obj) => Equals(obj as Scenario);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        foreach (var (_, meaning) in _entries)
            hash.Add(meaning);
        return hash.ToHashCode();
    }

    public override string ToString() => this.ToJson();

    internal object? MeaningOf(Setting setting)
    {
        foreach (var entry in _entries)
        {
            if (entry.Setting.Equals(setting))
                return entry.Meaning;
        }

        return null;
    }

    /// <summary>The value that it holds, or else the default.</summary>
    internal T Get<T>(Setting<T> setting) =>
        (T)(Plain(setting) ?? setting.Default?.Meaning ?? throw new UnreachableException($"{setting.Key} has no default."));

    internal double? Find(Setting<double> setting) => (double?)Plain(setting);

    internal string? Find(Setting<string> setting) => (string?)Plain(setting);

    /// <summary>Whether it holds a declared setting, for any name.</summary>
    internal bool Has(Setting declaration)
    {
        foreach (var entry in _entries)
        {
            if (ReferenceEquals(entry.Setting.Declaration, declaration))
                return true;
        }

        return false;
    }

    internal bool Has(ISettingGroup group) => group.Settings.Any(Has);

    /// <summary>
    /// The names, or the items' numbers, for which it holds any of some declared settings, in the order of the study file.
    /// </summary>
    internal IEnumerable<string> NamesOf(params IEnumerable<Setting> declarations) =>
        _entries.Where(entry => declarations.Contains(entry.Setting.Declaration)).Select(entry => entry.Setting.Name!).Distinct();

    /// <summary>The same with another value of a setting. One that it did not hold comes last, out of the stored order.</summary>
    internal Scenario Replace(Setting setting, object meaning) => MeaningOf(setting) is null
        ? new([.. _entries, (setting, meaning)])
        : new(_entries.Select(entry => entry.Setting.Equals(setting) ? (setting, meaning) : entry));

    /// <summary>The same, had the study said curve.from: auto. It is for estimates, as its settings are out of order.</summary>
    internal Scenario WithEndingCurve() => new([(MethodKeys.CurveMayEnd, true), .. _entries]);

    /// <summary>What decides everything up to a stage, as a key for caches. It is no scenario that could be solved.</summary>
    internal Scenario UpTo(Stage stage)
    {
        var kept = new List<(Setting, object)>();
        foreach (var (setting, meaning) in _entries)
        {
            var own = setting.Changes == Stage.Readings && HasSensors ? Stage.Domain : setting.Changes;
            if (own <= stage)
                kept.Add((setting, meaning));
            else if (own == Stage.Condition && stage == Stage.Operator)
                kept.Add((setting, ""));
        }

        return new Scenario(kept);
    }

    private object? Plain(Setting setting) => UncertainNumber.Plain(setting, MeaningOf(setting));
}

public sealed record CurveSpec(double From, double To, int Points)
{
    /// <summary>The ε of the stored curves, evenly spaced in their logarithm.</summary>
    public double[] Epsilons()
    {
        var (low, high) = (Math.Log10(From), Math.Log10(To));
        return [.. Enumerable.Range(0, Points).Select(i =>
            i == 0 ? From : i == Points - 1 ? To : Math.Pow(10, low + ((high - low) * i / (Points - 1))))];
    }
}
