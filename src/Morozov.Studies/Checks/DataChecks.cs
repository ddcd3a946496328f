using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Checks;

/// <summary>Reads each distinct use of a data file once, and says what was found.</summary>
internal sealed class DataChecks(CheckContext context)
{
    private readonly HashSet<Scenario> _uses = [];
    private readonly Dictionary<string, TemperatureScale?> _scales = [];
    private (int Count, string File)? _frames;

    public int? Frames => _frames?.Count;

    /// <summary>The unit that the data file of a checked scenario states for its temperatures.</summary>
    public TemperatureScale? ScaleOf(Scenario scenario) => scenario.DataFile is { } file ? _scales.GetValueOrDefault(file) : null;

    public void Check(Scenario scenario, ObservedMesh domain, IFormulationChecks own)
    {
        if (!_uses.Add(UseOf(scenario)))
            return;

        var data = new MeasuredData(scenario, context.Files, domain);
        _scales[scenario.DataFile!] = data.Scale;
        context.Notices.AddOnReading(data.Notices);
        foreach (var set in new[] { data.Sensors, data.Truth }.OfType<SensorSet>())
            SensorChecks.Check(set, scenario, domain, context);
        for (var frame = 0; data.Truth is not null && frame < data.FrameCount; frame++)
            data.TruthFrame(frame);

        CheckFrames(scenario, data, data.Sensors is null ? "" : $" of {Wording.Count(data.Sensors.Sensors.Count, "sensor")}");
        OffsetCheck.Remark(scenario, data.Readings(0), context, own);
    }

    /// <summary>The readings of a user's own operator.</summary>
    public void Check(Scenario scenario, Func<IMeasuredFrames> read)
    {
        if (!_uses.Add(UseOf(scenario)))
            return;
        var data = read();
        context.Notices.AddOnReading(data.Notices);
        CheckFrames(scenario, data, "");
    }

    private static Scenario UseOf(Scenario scenario) => new(scenario.Entries.Where(entry =>
        entry.Setting.Changes <= Stage.Domain || entry.Setting == MethodKeys.Rule || entry.Setting == MethodKeys.Formulation
        || entry.Setting.Path[0] is "data" or "truth" or "time" or "operator"));

    private void CheckFrames(Scenario scenario, IMeasuredFrames data, string sensors)
    {
        CountFrames(data);
        CheckNoise(scenario, data);
        var frames = data.Frames is null ? "" : $" in {Wording.Count(data.FrameCount, "frame")}";
        context.Facts.Add("readings", $"{data.FileName}: {Wording.Count(data.ReadingCount, "reading")}{sensors}{frames}");
    }

    private void CountFrames(IMeasuredFrames data)
    {
        var (count, file) = _frames ??= (data.FrameCount, data.FileName);
        if (count != data.FrameCount)
        {
            throw new SettingException(
                $"{file} has {Wording.Count(count, "frame")} and {data.FileName} has {data.FrameCount:N0}, but the files of one study need "
                + "equally many. Put them in studies of their own.",
                DataKeys.File);
        }
    }

    private void CheckNoise(Scenario scenario, IMeasuredFrames data)
    {
        foreach (var size in new[] { DataKeys.Sigma, DataKeys.Delta }.Where(size => context.Values.LabelOf(size) is [.., '%']))
        {
            context.Remark(
                "percentages that are absolute",
                $"{size.Key} {context.Values.LabelOf(size)} is the absolute {Numbers.Format(scenario.Get(size))}, not a share of the "
                + "readings. For a share, use data.level, or a column named sigma (%).",
                size);
        }

        // A deviation may be missing in any frame.
        var deltas = Enumerable.Range(0, data.StatedAs is null ? data.FrameCount : 1).Select(data.Delta).ToList();
        var isRaw = Formulation.Of(scenario).TakesRawReadings;
        if (deltas[0] is { } delta)
        {
            var origin = Array.Find(DataKeys.NoiseSizes, scenario.Has) is { } size
                ? $"{size.Key} {context.Values.LabelOf(size)}"
                : "the file's standard deviations";
            var frame = data.FrameCount > 1 ? " in the first frame" : "";
            var amplitude = isRaw ? "the deviation of a reading is σ" : "the noise amplitude is δ";
            context.Notices.Add(
                "the δ of the measurements",
                $"{data.FileName}: {amplitude} = {Numbers.Format(Numbers.Round(delta, 6))}{frame}, from {origin}.");
        }
        else if (scenario.Rule == RuleKind.Morozov && !isRaw)
        {
            throw new SettingException(
                $"{data.FileName}: the noise is not stated. Set data.delta, data.level or data.sigma, or add a column named sigma. "
                + "If it is not known, use rule: leave-one-out, which needs none.",
                DataKeys.File);
        }
    }
}
