using Morozov.Studies.Checks;
using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Steering;
using Morozov.Studies.Sweeps;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Loading;

/// <summary>Turns the text of a study into its distinct, checked scenarios.</summary>
internal sealed class StudyExpander
{
    private readonly string _text;
    private readonly string _fileName;
    private readonly StudyFiles _files;
    private readonly StudyDocument _document;
    private readonly Sweep _sweep;
    private readonly Combination _values;
    private readonly NoticeList _notices = new();

    public StudyExpander(string text, string fileName, StudyFiles files)
    {
        (_text, _fileName, _files) = (text, fileName, files);
        _document = new StudyDocument(YamlTree.Read(text, fileName));
        _sweep = new Sweep(_document.Assignments, _document.Root);
        _values = new Combination(_sweep.Columns, fileName, files);
    }

    public Study Expand()
    {
        var name = ReadName();
        var replicates = (int)_values.Get(DataKeys.Replicates);
        RefuseTooManyRealisations(replicates);
        if (DomainKeys.IsSquare(_values))
            SizeChecks.RefuseOnSquare(_sweep.Columns.Where(column => column.Setting == DomainKeys.H).SelectMany(column => column.Values));

        _values.Formulations.Check(_notices);
        var context = new CheckContext(_values, _files.Opened, _notices) { Searched = [.. _sweep.Searched.Select(axis => axis.Setting)] };
        var checks = new ScenarioChecks(context, replicates);
        var space = _sweep.Search is null ? null : new SearchSpace(_sweep, context, replicates);
        var points = space?.Open() ?? ExpandPoints(checks);
        RefuseTooManyRealisations(replicates = space?.Frames ?? checks.Frames ?? replicates);
        if (points.Count == 0)
            throw _document.Root.Find(SweepKeys.Exclude)!.Place.Error("exclude leaves no scenario. Remove or narrow one of its items.");

        var idle = _values.Idle.ToList();
        idle.ForEach(ReportIdle);

        var axes = _sweep.Columns.Where(column => column.IsAxis).ToList();
        if (axes.Exists(idle.Contains))
        {
            points = points.ConvertAll(point =>
                point with { Coordinates = [.. point.Coordinates.Where((_, i) => !idle.Contains(axes[i]))] });
            axes = [.. axes.Except(idle)];
        }

        var studyAxes = axes.ConvertAll(axis => new StudyAxis(
            axis.Setting.AxisName, axis.Setting.Key, Array.TrueForAll(axis.Values, value => value.Coordinate.Number is not null)));
        var study = new Study(name, _text, studyAxes, points, replicates, _files.Opened, _notices.ToList())
        {
            Facts = context.Facts.ToList(),
            Goal = space is null && _document.Until is null ? null : new Goal(space?.Goal, _document.Until),
            Space = space,
        };
        GoalChecks.Check(study, _document.Root);
        return study;
    }

    private string ReadName()
    {
        var stem = Path.GetFileNameWithoutExtension(StudyFiles.LastSegment(_fileName));
        return _values.Find(DomainKeys.Name) ?? (string.IsNullOrWhiteSpace(stem)
            ? throw new Place(_fileName).Error("The study has no name. Add one, such as 'name: alpha'.")
            : (string)DomainKeys.Name.Read(new ScalarNode(new Place(_fileName), stem, IsPlain: false)).Meaning);
    }

    private List<StudyPoint> ExpandPoints(ScenarioChecks checks)
    {
        var builder = new ScenarioBuilder([.. _sweep.Columns.Select(column => column.Setting)], _values);
        var seen = new HashSet<Scenario>(_sweep.Combinations);
        List<StudyPoint> points = [];
        try
        {
            _sweep.ForEach(() =>
            {
                var scenario = checks.Complete(builder.Build());
                var coordinates = _values.TakeCoordinates();
                if (!seen.Add(scenario))
                    return;
                var size = checks.Check(scenario);
                if (checks.Settle(scenario) is var stored && (ReferenceEquals(stored, scenario) || seen.Add(stored)))
                    points.Add(StudyPoint.Of(stored, coordinates, size));
            });
        }
        catch (SettingException error)
        {
            throw _values.PlaceOf(error.Culprits).Error(error.Message);
        }

        return points;
    }

    private void RefuseTooManyRealisations(int replicates)
    {
        var scenarios = (long)_sweep.Combinations * (_sweep.Search?.Scenarios ?? 1);
        var (realisations, limit) = (scenarios * replicates, _sweep.Search is null ? StudyLimits.Realisations : StudyLimits.SearchedRealisations);
        if (realisations > limit)
        {
            throw _values.PlaceOf(DataKeys.Replicates, DataKeys.File).Error(
                $"{scenarios:N0} scenarios of {replicates:N0} replicates make {realisations:N0} realisations; " +
                $"the limit {(_sweep.Search is null ? "" : "of a search ")}is {limit:N0}. "
                + $"{(_values.Has(DataKeys.File) ? "Keep fewer frames" : "Lower noise.replicates")}, or split the study.");
        }
    }

    private void ReportIdle(Column column)
    {
        var setting = column.Setting;
        var owner = FormulationChoice.OwnerOf(setting);
        if (column.IsSearched)
            throw column.Place.Error($"{setting.Key} has no effect on any scenario, so a search cannot choose it. Remove it.");

        // A value that asks for something of an absent formulation is refused already, and the others are true of this one.
        if (owner is not null && !_values.Formulations.EverIs(owner.Value))
            return;
        var scope = setting.Scope?.Text ?? $"with formulation: {owner?.ToName()}";
        var problem = $"{setting.Key} has no effect on any scenario: it applies only {scope}.";
        if (!setting.IsHarmless)
            throw column.Place.Error($"{problem} Remove it, or change the study so that it applies.");

        _notices.Add("keys with no effect", column.Place.Notice(problem));
    }
}
