using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Operators;

/// <summary>The measurements of a scenario with its own operator, frame by frame.</summary>
internal sealed class OperatorData(Scenario scenario, IReadOnlyList<InputFile> files, Discretisation problem) : IMeasuredFrames
{
    private readonly OrderedReadings _table = SettingException.Blame(
        () => OrderedReadings.Read(FileOf(scenario, files), problem.ReadingCount, DataKeys.Table.Read(scenario)), DataKeys.File);

    public string FileName => FileOf(scenario, files).Name;

    private static InputFile FileOf(Scenario scenario, IReadOnlyList<InputFile> files) =>
        files.WithHash(scenario.DataFile!, DataKeys.File);

    public IReadOnlyList<string>? Frames => _table.Frames;

    public int ReadingCount => _table.Values.Length * problem.ReadingCount;

    public IReadOnlyList<string> Notices => _table.Notices;

    public StatedNoise? StatedAs => DataKeys.StatedNoiseOf(scenario);

    public double[] Readings(int frame) => _table.Values[frame];

    public double? Delta(int frame) => (scenario.Find(DataKeys.Delta), scenario.Find(DataKeys.Level), scenario.Find(DataKeys.Sigma)) switch
    {
        ({ } delta, _, _) => delta,
        (_, { } level, _) => level * problem.NormOf(Readings(frame)),
        (_, _, { } sigma) => problem.DeltaOf(sigma),
        _ => _table.Deviations() is { } sigmas ? problem.DeltaOf(sigmas) : null,
    };
}
