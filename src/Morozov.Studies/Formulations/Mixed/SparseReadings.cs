using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>The paper's method ties no instant to the next, so at a time level with no reading u falls back toward the prior.</summary>
internal static class SparseReadings
{
    /// <summary>A logger's clock may run a little slow.</summary>
    private const double Slack = 1.02;

    public static void Refuse(Scenario scenario, IReadOnlyList<InputFile> files, int dimension)
    {
        if (scenario is not { Time: { } time, HasSensors: true, DataFile: not null })
            return;
        var sensors = SensorSet.OfData(scenario, files, dimension);
        var spacing = sensors.Readings!.Spacing ?? time.End;
        if (spacing <= Slack * time.Step)
            return;
        var steps = Math.Floor(Slack * time.End / spacing);
        throw new SettingException(
            $"The readings of {sensors.TableName} are {spacing:G4} apart, and the time steps only {time.Step:G4}. Between readings, "
            + "formulation: mixed gives wrong answers. Use formulation: inputs"
            + (steps < StudyLimits.LeastTimeSteps ? "." : $", or time.steps of at most {steps:N0}."),
            EquationKeys.TimeSteps, DataKeys.File);
    }
}
