using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>Takes the time.end and time.steps that a study leaves out from the span and the spacing of its readings.</summary>
internal sealed class RecordTimes(CheckContext context)
{
    private readonly Dictionary<Scenario, (double End, long Steps)> _found = [];

    public Scenario Complete(Scenario scenario, Func<Scenario, ObservedMesh> domain)
    {
        if (scenario is not { Time: not null, DataFile: not null }
            || (context.Values.Has(EquationKeys.TimeEnd) && context.Values.Has(EquationKeys.TimeSteps)))
        {
            return scenario;
        }

        var key = scenario.UpTo(Stage.Readings);
        if (!_found.TryGetValue(key, out var found))
            _found[key] = found = Find(scenario, domain);
        return scenario.Replace(EquationKeys.TimeEnd, found.End).Replace(EquationKeys.TimeSteps, found.Steps);
    }

    private (double End, long Steps) Find(Scenario scenario, Func<Scenario, ObservedMesh> domainOf)
    {
        var (hasEnd, hasSteps) = (context.Values.Has(EquationKeys.TimeEnd), context.Values.Has(EquationKeys.TimeSteps));
        var uncut = hasEnd ? scenario : scenario.Replace(EquationKeys.TimeEnd, double.MaxValue);
        var domain = domainOf(uncut);
        var data = new MeasuredData(uncut, context.Files, domain);
        var readings = data.Taken(0);
        var (first, end) = (readings[0].Time, hasEnd ? scenario.Time!.End : readings[^1].Time);
        if (end <= 0)
            throw new SettingException($"{data.FileName} has no reading after t = 0. Add some, or use a steady problem.", DataKeys.File);

        var spacing = SensorReadings.SpacingOf(readings);
        var spaced = spacing is null ? scenario.Time!.Steps : Math.Round(end / spacing.Value);
        var most = Math.Clamp((StudyLimits.SpaceTimeValues / domain.Mesh.NodeCount) - 1, 1, StudyLimits.TimeSteps);
        var thinned = (long)(spaced / Math.Ceiling(Math.Max(1, spaced / most)));
        var steps = hasSteps ? scenario.Time!.Steps : Math.Max(StudyLimits.LeastTimeSteps, thinned);
        if (!hasEnd && spacing is not null && end - first < end / steps)
        {
            throw new SettingException(
                $"The readings of {data.FileName} run from t = {first:G10} to {end:G10}, which is within one time step of a study that "
                + $"starts at t = 0. Set time.start, for example to {first:G10}.",
                DataKeys.File);
        }

        var limited = !hasSteps && spaced > most ? $"; the limits allow {most:N0} of the record's {Wording.Count(spaced)}" : "";
        context.Facts.Add("times", $"{data.FileName}: t runs from 0 to {end:G7} in {Wording.Count(steps, "step")}{limited}");
        return (end, steps);
    }
}
