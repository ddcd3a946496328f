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

    /// <param name="progress">Hears the combinations that are done, and their number.</param>
    public Study Expand(Action<int, int>? progress = null, CancellationToken cancellation = default)
    {
        var name = ReadName();
        var replicates = (int)_values.Get(DataKeys.Replicates);
        RefuseTooManyRealisations(replicates);
        if (DomainKeys.IsSquare(_values))
            SizeChecks.RefuseOnSquare(_sweep.Columns.Where(column => column.Setting == DomainKeys.H).SelectMany(column => column.Telling));

        _values.Formulations.Check(_notices);
        var context = new CheckContext(_values, _files.Opened, _notices)
        {
            Searched = [.. _sweep.Searched.Select(axis => axis.Setting)],
            Cancellation = cancellation,
        };
        var checks = new ScenarioChecks(context, replicates);
        var space = _sweep.Search is null ? null : new SearchSpace(_sweep, context, replicates);
        IReadOnlyList<StudyPoint> points = space is null ? new SweepWalk(_sweep, context, checks).Walk(progress) : space.Open();
        RefuseTooManyRealisations(replicates = space?.Frames ?? checks.Frames ?? replicates);
        if (points.Count == 0)
            throw _document.Root.Find(SweepKeys.Exclude)!.Place.Error("exclude leaves no scenario. Remove or narrow one of its items.");

        var idle = _values.Idle.ToList();
        idle.ForEach(ReportIdle);

        var axes = _sweep.Columns.Where(column => column.IsAxis).ToList();
        if (points is PackedPoints packed)
            packed.Hide(idle);
        else
            points = [.. points.Select(one => one with { Coordinates = [.. one.Coordinates.Where((_, i) => !idle.Contains(axes[i]))] })];
        axes.RemoveAll(idle.Contains);

        var units = new SharedUnits(context.Units, _sweep.Columns);
        var studyAxes = axes.ConvertAll(axis => new StudyAxis(
            axis.Setting.AxisName, axis.Setting.Key, axis.Telling.All(value => value.Coordinate.Number is not null))
        {
            Unit = units.Of(axis.Setting),
        });
        var study = new Study(name, _text, studyAxes, points, replicates, _files.Opened, _notices.ToList())
        {
            Facts = context.Facts.ToList(),
            Goal = space is null && _document.Until is null ? null : new Goal(space?.Goal, _document.Until),
            Space = space,
            Units = units.OfResults(),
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

    private void RefuseTooManyRealisations(int replicates)
    {
        var scenarios = (long)_sweep.Combinations * (_sweep.Search?.Scenarios ?? 1);
        var realisations = scenarios * replicates;
        var limit = _sweep.Search is null ? StudyLimits.Realisations : StudyLimits.SearchedRealisations;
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
