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
    private readonly Dictionary<UInt128, Record> _records = [];
    private readonly HashSet<(Record, long Steps)> _told = [];

    public Scenario Complete(Scenario scenario, Func<Scenario, ObservedMesh> domain)
    {
        if (scenario is not { Time: not null, DataFile: not null }
            || (context.Values.Has(EquationKeys.TimeEnd) && context.Values.Has(EquationKeys.TimeSteps)))
        {
            return scenario;
        }

        // Sensors are read alike wherever they are, and on any mesh.
        var hasSensors = scenario.HasSensors;
        var key = scenario.Digest((setting, _) => setting.Changes == Stage.Readings || setting == EquationKeys.TimeEnd
            || (setting.Changes <= Stage.Domain && !(hasSensors && setting.Kind.Range is not null)));
        if (!_records.TryGetValue(key, out var record))
            _records[key] = record = Read(scenario, domain);
        return scenario.Replace(EquationKeys.TimeEnd, record.End).Replace(EquationKeys.TimeSteps, StepsOf(scenario, record));
    }

    private Record Read(Scenario scenario, Func<Scenario, ObservedMesh> domainOf)
    {
        var hasEnd = context.Values.Has(EquationKeys.TimeEnd);
        var uncut = hasEnd ? scenario : scenario.Replace(EquationKeys.TimeEnd, double.MaxValue);
        var data = new MeasuredData(uncut, context.Files, domainOf(uncut));
        var readings = data.Taken(0);
        var end = hasEnd ? scenario.Time!.End : readings[^1].Time;
        return end > 0
            ? new Record(data.FileName, readings[0].Time, end, SensorReadings.SpacingOf(readings))
            : throw new SettingException($"{data.FileName} has no reading after t = 0. Add some, or use a steady problem.", DataKeys.File);
    }

    private long StepsOf(Scenario scenario, Record record)
    {
        var (hasEnd, hasSteps) = (context.Values.Has(EquationKeys.TimeEnd), context.Values.Has(EquationKeys.TimeSteps));
        var (file, first, end, spacing) = record;
        var spaced = spacing is null ? scenario.Time!.Steps : Math.Round(end / spacing.Value);
        var nodes = DomainBuilder.MeshSizeOf(scenario, context.Files).Nodes;
        var most = Math.Clamp((StudyLimits.SpaceTimeValues / nodes) - 1, 1, StudyLimits.TimeSteps);
        var thinned = (long)(spaced / Math.Ceiling(Math.Max(1, spaced / most)));
        var steps = hasSteps ? scenario.Time!.Steps : Math.Max(StudyLimits.LeastTimeSteps, thinned);
        if (!_told.Add((record, steps)))
            return steps;
        if (!hasEnd && spacing is not null && end - first < end / steps)
        {
            throw new SettingException(
                $"The readings of {file} run from t = {first:G10} to {end:G10}, which is within one time step of a study that "
                + $"starts at t = 0. Set time.start, for example to {first:G10}.",
                DataKeys.File);
        }

        var limited = !hasSteps && spaced > most ? $"; the limits allow {most:N0} of the record's {Wording.Count(spaced)}" : "";
        context.Facts.Add("times", $"{file}: t runs from 0 to {end:G7} in {Wording.Count(steps, "step")}{limited}");
        return steps;
    }

    private sealed record Record(string File, double First, double End, double? Spacing);
}
