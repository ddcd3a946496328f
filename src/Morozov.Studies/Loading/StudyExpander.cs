using Morozov.Studies.Checks;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;
using Morozov.Studies.Sweeps;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Loading;

/// <summary>Turns the text of a study into its distinct, checked scenarios.</summary>
internal sealed class StudyExpander
{
    private readonly string text;
    private readonly string fileName;
    private readonly StudyFiles files;
    private readonly StudyDocument document;
    private readonly Sweep sweep;
    private readonly Combination values;
    private readonly NoticeList notices = new();

    public StudyExpander(string text, string fileName, StudyFiles files)
    {
        (this.text, this.fileName, this.files) = (text, fileName, files);
        document = new StudyDocument(YamlTree.Read(text, fileName));
        sweep = new Sweep(document.Assignments, document.Root);
        values = new Combination(sweep.Columns, fileName);
    }

    public Study Expand()
    {
        var name = ReadName();
        var replicates = (int)values.Get(Keys.Replicates);
        RefuseTooManyRealisations(replicates);
        DomainChecks.RefuseFineMeshes(sweep.Columns.Where(column => column.Setting == Keys.H).SelectMany(column => column.Values));

        var points = ExpandPoints(replicates);
        if (points.Count == 0)
            throw document.Root.Find(SweepKeys.Exclude)!.Place.Error("exclude leaves no scenario. Remove or narrow one of its items.");

        var idle = values.Idle.ToList();
        idle.ForEach(ReportIdle);

        var axes = sweep.Columns.Where(column => column.IsAxis).ToList();
        if (axes.Exists(idle.Contains))
        {
            points = points.ConvertAll(point => point with { Coordinates = [.. point.Coordinates.Where((_, i) => !idle.Contains(axes[i]))] });
            axes = [.. axes.Except(idle)];
        }

        var studyAxes = axes.ConvertAll(axis => new StudyAxis(axis.Setting.AxisName, axis.Setting.Key, axis.Setting.Kind is NumberKind));
        return new Study(name, text, studyAxes, points, replicates, files.Opened, notices.ToList());
    }

    private string ReadName()
    {
        var stem = Path.GetFileNameWithoutExtension(StudyFiles.LastSegment(fileName));
        return values.Find(Keys.Name) ?? (string.IsNullOrWhiteSpace(stem)
            ? throw new Place(fileName).Error("The study has no name. Add one, such as 'name: alpha'.")
            : (string)Keys.Name.Read(new ScalarNode(new Place(fileName), stem, IsPlain: false)).Meaning);
    }

    private List<StudyPoint> ExpandPoints(int replicates)
    {
        var builder = new ScenarioBuilder(document, values, files);
        var meanings = new MeaningChecks(values, replicates, notices);
        var domains = new DomainChecks(document, values, files, notices);
        var formulas = new FormulaChecks(values, files, notices);
        var modes = new ModeChecks(values, files, notices);
        var seen = new HashSet<Scenario>(sweep.Combinations);
        List<StudyPoint> points = [];
        sweep.ForEach(() =>
        {
            var scenario = builder.Build();
            var coordinates = values.TakeCoordinates();
            if (!seen.Add(scenario))
                return;

            meanings.Check(scenario);
            var nodes = domains.Check(scenario);
            formulas.Check(scenario);
            modes.Check(scenario, nodes);
            points.Add(new StudyPoint(scenario, coordinates, nodes, ScenarioCost.EstimateBytes(scenario, nodes)));
        });
        return points;
    }

    private void RefuseTooManyRealisations(int replicates)
    {
        var realisations = (long)sweep.Combinations * replicates;
        if (realisations > StudyLimits.Realisations)
        {
            throw values.PlaceOf(Keys.Replicates).Error(
                $"{sweep.Combinations:N0} scenarios of {replicates:N0} replicates make {realisations:N0} realisations; " +
                $"the limit is {StudyLimits.Realisations:N0}. Lower noise.replicates, or split the study.");
        }
    }

    private void ReportIdle(Column column)
    {
        var setting = column.Setting;
        var problem = $"{setting.Key} has no effect on any scenario: it applies only {setting.Applies}.";
        if (!setting.IsHarmless)
            throw column.Place.Error($"{problem} Remove it, or change the study so that it applies.");

        notices.Add("keys with no effect", column.Place.Notice(problem));
    }
}
