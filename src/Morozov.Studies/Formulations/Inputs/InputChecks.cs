using Morozov.Numerics;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>Lists a part's unknowns, and refuses those that make no sense or that its readings cannot tell.</summary>
internal sealed class InputChecks(CheckContext context) : IFormulationChecks
{
    /// <summary>The responses are built for so many parts of a study, if each takes at most so many seconds.</summary>
    private const int MostTried = 4;
    private const double LongestTrial = 1;

    private readonly RecordTimes _times = new(context);
    private readonly Dictionary<Scenario, InputSize> _sizes = [];
    private readonly Dictionary<(InputSize Like, int Nodes, double Halved, TimeGrid?), InputSize> _scaled = [];
    private readonly HashSet<(Scenario, ReadingPlan?)> _tried = [];

    public Scenario Complete(Scenario scenario, Func<Scenario, ObservedMesh> domain) => _times.Complete(scenario, domain);

    public void CheckSettings(Scenario scenario)
    {
        foreach (var name in DeclaredUnknowns.Totals(scenario).Intersect(scenario.NamesOf(DataKeys.Probes.Settings)))
        {
            throw new SettingException(
                $"probes.{name} has the name of unknown.{name}, whose total is a probe already. Remove the probe, or rename one.",
                [.. DataKeys.Probes.Kinds.Select(kind => kind.For(name))]);
        }

        CheckNumbers(scenario);
        if (scenario.Has(OpenKeys.TruthSource) && !scenario.Has(OpenKeys.Declared.Source))
        {
            context.Remark("twins", "The twin has a source that the study neither knows nor seeks, so the answers will be wrong. To seek "
                + "it, add unknown: {NAME: {source: REGION}}.", OpenKeys.TruthSource.Settings);
        }
    }

    public void CheckPart(Scenario scenario, ObservedMesh domain, PosedProblem posed)
    {
        var all = Unknown.Complete(posed.Equation, posed.Unknowns);
        Blame(scenario, all, () => Unknown.Check(posed.Equation, all, hasNumbers: scenario.Sought.Any()));
        string Describe(Unknown unknown) => unknown.Kind switch
        {
            UnknownKind.Initial => "the initial state",
            UnknownKind.Source => $"{unknown.Name} (the source in {scenario.Get(OpenKeys.Declared.Source.For(unknown.Name))})",
            _ when posed.Groups.Describe(unknown.Place) is var place && place != unknown.Name =>
                $"{unknown.Name} (the {unknown.Kind.ToName()} on {place})",
            _ => $"the {unknown.Kind.ToName()} on {unknown.Name}",
        };
        var numbers = scenario.Sought.Select(setting => $"{setting.AxisName} ({scenario.MeaningOf(setting)})");
        context.Facts.Add("what is unknown", $"unknown: {Wording.AllOf(all.Select(Describe).Concat(numbers))}");
        var own = PartNumbers.WithTolerance(scenario).FindAll(setting => scenario.MeaningOf(setting) is UncertainNumber);
        if (own.ConvertAll(setting => $"{setting.AxisName} ({scenario.MeaningOf(setting)})") is [_, ..] tolerances)
            context.Facts.Add("tolerances", $"tolerances: {Wording.AllOf(tolerances)}");
    }

    /// <summary>Every unknown has a constant of which nothing is assumed, so 0 is not special.</summary>
    public void RemarkOnOffset(string finding)
    {
    }

    public MeshSize CheckSize(Scenario scenario, MeshSize size, Func<ObservedMesh> domain)
    {
        // Synthetic noise matters here only if there is none.
        var key = new Scenario(InputFormulation.PartSettings(scenario).Entries.Concat(
            scenario.Entries.Where(entry => entry.Meaning is 0.0 && DataKeys.NoiseSizes.Contains(entry.Setting))));
        if (!_sizes.TryGetValue(key, out var own))
        {
            var part = new InputPart(scenario, context.Files, domain());
            _sizes[key] = own = part.Size(size);
            if (Excess(own, size) is { } excess)
                throw excess;
            MaterialChecks.Check(scenario, part.Observed.Posed, part.Data);
            CheckSpreads(scenario, part.Observed.Domain);
            CheckReadings(scenario, part, own);
            RemarkOnHalving(scenario, own);
        }

        return size with { Inputs = own };
    }

    public MeshSize? CheckSizeLike(Scenario scenario, MeshSize size, MeshSize like, Func<ObservedMesh> domain)
    {
        var measured = like.Inputs!;
        if (size.Nodes == like.Nodes && scenario.Time == measured.Time && !context.Values.Varies(InputKeys.Refine))
            return like;
        var own = ScaledSize.Of(scenario, size, measured, like.Nodes);
        if (Excess(own, size) is not null)
            return null;
        RemarkOnHalving(scenario, own);

        // A study's points share the sizes that are the same object.
        var key = (measured, size.Nodes, own.Nodes, own.Time);
        return size with { Inputs = _scaled.TryAdd(key, own) ? own : _scaled[key] };
    }

    private void RemarkOnHalving(Scenario scenario, InputSize size)
    {
        if (InputKeys.Refinements(scenario) is null && size.Halvings == 0)
        {
            context.Remark("meshes that are not halved", "The mesh is too large to halve unasked, so the bands do not count its error. "
                + "Set domain.refine to 1 to count it, or to 0 to leave it out.", DomainKeys.Mesh, DomainKeys.H);
        }
    }

    private static void CheckNumbers(Scenario scenario)
    {
        var (sought, names) = (scenario.Sought.ToList(), PosedProblem.ProbeNames(scenario).ToList());
        if (sought.Count > StudyLimits.SoughtNumbers)
            throw new SettingException(
                $"{sought.Count} numbers have about; the limit is {StudyLimits.SoughtNumbers}. State some.", sought[^1]);
        foreach (var setting in sought.Where(setting => setting.Path[0] == "probes"))
            throw new SettingException($"{setting.Key} has about, but changes no reading, so nothing can tell it. State it.", setting);
        foreach (var setting in sought.Where(setting => names.Count(setting.AxisName.Equals) > 1))
            throw new SettingException(
                $"{setting.Key} is reported as the probe {setting.AxisName}, which is taken. Rename the other.", setting);
        foreach (var truth in scenario.NamesOf(InputKeys.TruthNumbers).Select(InputKeys.TruthNumbers.For))
        {
            var choices = sought.Count == 0 ? "Give one" : $"Name {Wording.OneOf(sought.Select(setting => setting.AxisName))}";
            var number = sought.Find(setting => setting.AxisName == truth.Name)
                ?? throw new SettingException($"{truth.Key} names no number that has about. {choices}, or remove it.", truth);
            if (number.Kind.Range!.Broken(scenario.Get(truth)) is { } bound)
                throw new SettingException($"{truth.Key} is {Numbers.Format(scenario.Get(truth))}, but must be {bound}.", truth);
        }
    }

    private static void CheckSpreads(Scenario scenario, ObservedMesh domain)
    {
        foreach (var setting in PartNumbers.WithTolerance(scenario).Where(setting => setting.Path is ["domain", "sensors", ..]))
        {
            var place = DomainKeys.Sensors.Place.Read(PartNumbers.Moved(scenario, setting, domain), setting.Name, domain.Mesh.Dimension);
            if (!PointLocator.Of(domain.Mesh).Locate(place).IsNear)
            {
                throw new SettingException(
                    $"{setting.Key} is {scenario.MeaningOf(setting)}, which takes the sensor out of the part either way. Narrow it.",
                    setting);
            }
        }
    }

    private static SettingException? Excess(InputSize size, MeshSize mesh)
    {
        var levels = (size.Time?.Steps ?? 0) + 1;
        if (size.Halvings > 0 && (size.Nodes > SizeChecks.MostNodes(mesh) || size.Nodes * levels > InputProblem.MostHalvedValues))
        {
            return new SettingException(
                $"domain.refine {size.Halvings} gives {Wording.Count(size.Nodes)} nodes at {Wording.Count(levels, "time level")}; the "
                + $"limits are {SizeChecks.MostNodes(mesh):N0} nodes, and {InputProblem.MostHalvedValues:N0} over all levels. Lower it, or "
                + "use a coarser mesh.",
                InputKeys.Refine);
        }

        if (size.Taps > StudyLimits.PictureValues && size.IsCompressed)
        {
            return new SettingException(
                $"The readings are at {size.Places:N0} places and {size.Moments:N0} distinct times. With more than {size.Channels} places, "
                + $"the limit is {StudyLimits.PictureValues / size.Channels:N0} times. Give the readings of one scan the same time.",
                DataKeys.File);
        }

        return null;
    }

    /// <summary>The numerics name the unknown at fault, and that name finds its line.</summary>
    private static void Blame(Scenario scenario, List<Unknown> all, Action check)
    {
        try
        {
            check();
        }
        catch (Exception error) when (error is InputException or ArithmeticException)
        {
            var named = all.Where(unknown => error.Message.Contains($"unknown '{unknown.Name}'", StringComparison.Ordinal));
            throw new SettingException(error.Message, Culprits(scenario, named));
        }
    }

    private static Setting[] Culprits(Scenario scenario, IEnumerable<Unknown> unknowns) =>
    [
        .. unknowns.SelectMany(unknown => DeclaredUnknowns.SettingsOf(scenario, unknown.Name)),
        .. EquationKeys.Boundary.Settings, .. DomainKeys.Sensors.Settings, DomainKeys.Observed,
    ];

    private void CheckReadings(Scenario scenario, InputPart part, InputSize size)
    {
        var problem = part.Problem;
        var all = Unknown.Complete(problem.Equation, problem.Unknowns);
        List<string> names = [.. all.Select(unknown => unknown.Name), .. problem.Numbers.Select(number => number.Name)];
        for (var frame = 0; frame < (part.Data?.FrameCount ?? 1); frame++)
        {
            var count = part.Data?.Taken(frame).Count ?? size.Readings;
            var readings = Wording.Count(count, "reading")
                + (part.Data?.Frames is { } labels ? $" in the frame {Wording.Quote(labels[frame])}" : "");
            if (count < names.Count)
            {
                throw new SettingException(
                    $"{readings} cannot determine the levels of {names.Count} unknowns, "
                    + $"{Wording.AllOf(names.Select(name => $"'{name}'"))}. "
                    + "Give some as known conditions, join some in one unknown, or add sensors.",
                    [.. scenario.Sought.TakeLast(1), .. Culprits(scenario, all.TakeLast(1))]);
            }

            var hasSigma = part.Data is null ? DataKeys.StatedNoiseOf(scenario)!.Value > 0 : part.Data.Delta(frame) > 0;
            if (!hasSigma && count - names.Count < SizeFit.LeastFreedom)
            {
                throw new SettingException(
                    $"The noise cannot be found from {readings}, since that takes {SizeFit.LeastFreedom} more than the "
                    + $"{Wording.Count(names.Count, "unknown")}. State the deviation of a reading, above 0, as "
                    + $"{(part.Data is null ? "noise" : "data")}.sigma.",
                    [.. DataKeys.NoiseSizes, DataKeys.File]);
            }
        }

        var bare = problem with { Refinements = 0, Probes = [], Tolerances = [], Exact = null, Twin = null };

        // Whether a search may try a scenario must not depend on which others came before it.
        if (context.Searched.Count == 0 && _tried.Count < MostTried && part.Observed.Domain.Fineness == 1
            && new InputCost(part.Size(refinements: 0) with { Tolerances = 0 }).Preparation <= LongestTrial
            && _tried.Add((scenario.OperatorSettings(), part.Plan)))
        {
            Blame(scenario, all, () => _ = new InputSolver(bare, context.Cancellation));
        }
    }
}
