using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Inputs;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Checks;

/// <summary>Tries each distinct domain, and each distinct use of a data file, once.</summary>
internal sealed class DomainChecks(StudyDocument document, Combination values, StudyFiles files, NoticeList notices)
{
    /// <summary>Equilateral triangles of side h put this many nodes on an area of h².</summary>
    private static readonly double NodeDensity = 2 / Math.Sqrt(3);

    private readonly Dictionary<(ProblemKind, DomainSpec), int> _nodesOf = [];
    private readonly Dictionary<(ProblemKind, DomainSpec, TimeSpec?, string File), Measurements> _readings = [];
    private readonly HashSet<(Measurements, DataSpec)> _sized = [];

    /// <summary>Refuses a size that is too fine for any shape, before the scenarios that come ahead of it are expanded.</summary>
    public static void RefuseFineMeshes(IEnumerable<Value> sizes)
    {
        foreach (var size in sizes)
        {
            var nodes = NodeDensity / Math.Pow((double)size.Meaning, 2);
            if (nodes > StudyLimits.Nodes)
                throw TooManyNodes(nodes, Keys.H, size.Label, size.Place);
        }
    }

    /// <returns>The mesh's nodes, or an estimate of them.</returns>
    public int Check(Scenario scenario)
    {
        if (!_nodesOf.TryGetValue((scenario.Problem, scenario.Domain), out var nodes))
            _nodesOf[(scenario.Problem, scenario.Domain)] = nodes = CountNodes(scenario);

        if (scenario.Time is { Steps: var steps } && nodes * (steps + 1L) > StudyLimits.SpaceTimeUnknowns)
        {
            throw values.PlaceOf(Keys.TimeSteps, Keys.H, Keys.Mesh).Error(
                $"{nodes:N0} nodes and {steps:N0} time steps make {nodes * (steps + 1L):N0} space-time unknowns; " +
                $"the limit is {StudyLimits.SpaceTimeUnknowns:N0}. Use a coarser mesh or fewer steps.");
        }

        if (scenario.Data is { } data)
            CheckData(scenario, data);

        return nodes;
    }

    /// <summary>Gives an error the study's line, unless it has a line of its own in another file.</summary>
    private static T At<T>(Func<Place> place, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InputException error) when (error.Line is null)
        {
            throw place().Error(error.Message);
        }
    }

    private int CountNodes(Scenario scenario)
    {
        var domain = scenario.Domain;
        var nodes = At(() => PlaceOf(domain), () => DomainBuilder.Check(scenario.Problem, domain, files.Opened));
        if (scenario.Problem == ProblemKind.Cauchy && ObservesWholeBoundary(scenario))
        {
            throw values.PlaceOf(Keys.Observed).Error(
                $"domain.observed {Wording.Quote(domain.Observed!)} is the whole boundary. A Cauchy problem needs a part left out.");
        }

        var cause = domain.Mesh is null ? (Setting)Keys.H : Keys.Mesh;
        return nodes <= StudyLimits.Nodes ? nodes : throw TooManyNodes(nodes, cause, values.LabelOf(cause)!, values.PlaceOf(cause));
    }

    private bool ObservesWholeBoundary(Scenario scenario) => scenario.Domain.Mesh is null
        ? scenario.Domain.Observed == string.Join('+', ScenarioBuilder.Sides)
        : Build(scenario) is var (mesh, _, edges) && edges.Length == mesh.Outline.Length;

    private ObservedMesh Build(Scenario scenario) =>
        DomainBuilder.Build(scenario.Problem, scenario.Domain, files.Opened, CancellationToken.None);

    private static InputException TooManyNodes(double nodes, Setting cause, string label, Place place) => place.Error(
        $"{cause.Key} {Wording.Quote(label)} gives about {Wording.Count(nodes)} nodes; the limit is {StudyLimits.Nodes:N0}. " +
        "Use a coarser mesh.");

    private Place PlaceOf(DomainSpec domain) => domain.Mesh is not null
        ? values.PlaceOf(Keys.Observed, Keys.Mesh)
        : values.PlaceOf([.. Keys.ShapeLists.SelectMany(document.ShapesOf).Select(shape => shape[0]), Keys.Fraction, Keys.Shape, Keys.H]);

    private void CheckData(Scenario scenario, DataSpec data)
    {
        Place DataPlace() => values.PlaceOf(Keys.DataFile);
        var file = files.WithHash(data.File);
        var key = (scenario.Problem, scenario.Domain, scenario.Time, data.File);
        if (!_readings.TryGetValue(key, out var measurements))
        {
            var mesh = At(() => PlaceOf(scenario.Domain), () => Build(scenario));
            _readings[key] = measurements = At(DataPlace, () => Measurements.Read(file, mesh, scenario.Time?.Times() ?? [], new()));
            foreach (var notice in measurements.Notices)
                notices.Add("how the measurements were read", notice);
        }

        if (!_sized.Add((measurements, data)))
            return;

        var delta = At(DataPlace, () => measurements.Delta(new(data.Delta, data.Level, data.Sigma), 0) ?? throw new InputException(
            "the noise is not stated. Set data.delta, data.level or data.sigma, or add a column named sigma.", file.Name));
        var origin = Array.Find(Keys.NoiseSizes, values.Has) is { } setting
            ? $"{setting.Key} {values.LabelOf(setting)}"
            : "the file's standard deviations";
        var shown = Numbers.Format(Numbers.Round(delta, 6));
        notices.Add("the δ of the measurements", $"{file.Name}: the noise amplitude is δ = {shown}, from {origin}.");
    }
}
