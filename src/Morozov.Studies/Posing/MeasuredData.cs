using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Posing;

/// <summary>A scenario's measurements, frame by frame, whether of sensors or of a region or a boundary.</summary>
internal sealed class MeasuredData : IMeasuredFrames
{
    private readonly NoiseSize _size;
    private readonly Measurements? _nodal;
    private readonly double _deltaUnit;

    public MeasuredData(Scenario scenario, IReadOnlyList<InputFile> files, ObservedMesh domain)
    {
        var (file, dimension) = (files.WithHash(scenario.DataFile!), domain.Mesh.Dimension);
        _size = new NoiseSize(scenario.Find(DataKeys.Delta), scenario.Find(DataKeys.Level), scenario.Find(DataKeys.Sigma));
        StatedAs = DataKeys.StatedNoiseOf(scenario);
        if (scenario.HasSensors)
        {
            Sensors = SensorSet.OfData(scenario, files, dimension);
            (Frames, ReadingCount, Notices) = (Sensors.Readings!.Frames, Sensors.Readings.ReadingCount, Sensors.Notices);
        }
        else
        {
            var (times, options) = (scenario.Time?.Times() ?? [], ScenarioReading.OfData(scenario));
            _nodal = SettingException.Blame(() => Measurements.Read(file, domain, times, options), DataKeys.File);
            (Frames, ReadingCount, Notices) = (_nodal.Frames, _nodal.ReadingCount, _nodal.Notices);
        }

        // The file's own norms take measures in the mesh's unit, and a δ that the study states is in SI already.
        var observedDimension = domain.Cells.IsEmpty ? dimension - 1 : dimension;
        _deltaUnit = _size.Delta is null ? Math.Pow(LengthUnits.Metres(domain.Unit), observedDimension / 2.0) : 1;
        var (origin, scale) = _nodal is null ? (Sensors!.Readings!.Origin, Sensors.Readings.Scale) : (_nodal.Origin, _nodal.Scale);
        (FileName, Truth) = (file.Name, SensorSet.OfTruth(scenario, files, dimension, ScenarioReading.OfTruth(scenario, origin, scale)));
    }

    public string FileName { get; }

    /// <summary>Null where a region or a boundary is observed.</summary>
    public SensorSet? Sensors { get; }

    public SensorSet? Truth { get; }

    public IReadOnlyList<string>? Frames { get; }

    public int FrameCount => Frames?.Count ?? 1;

    public int ReadingCount { get; }

    public IReadOnlyList<string> Notices { get; }

    public StatedNoise? StatedAs { get; }

    public double? Delta(int frame) =>
        SettingException.Blame(
            () => Sensors is null ? _deltaUnit * _nodal!.Delta(_size, frame) : Sensors.Readings!.Delta(_size, frame), DataKeys.File);

    public double[] Readings(int frame) => Sensors?.Values(frame) ?? Array.FindAll(_nodal!.ValuesOf(frame), value => !double.IsNaN(value));

    /// <summary>The frame of the measured truth that has the same label.</summary>
    public int TruthFrame(int frame)
    {
        var truth = Truth!.Readings!;
        if (truth.FrameCount == 1 && FrameCount == 1 && (truth.Frames is null || Frames is null))
            return 0;
        if (Frames is not null
            && (truth.Frames ?? []).Index().FirstOrDefault(label => label.Item == Frames[frame]) is (var index, not null))
            return index;
        throw new SettingException(
            Frames is null
                ? $"{Truth.TableName} has frames, and {FileName} has none. Give both the same frames."
                : $"{Truth.TableName} has no frame {Wording.Quote(Frames[frame])}, which {FileName} has. Give both the same frames.",
            DataKeys.TruthFile);
    }
}
