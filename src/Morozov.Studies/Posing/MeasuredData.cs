using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Posing;

/// <summary>A scenario's measurements, frame by frame, whether of sensors or of a region or a boundary.</summary>
internal sealed class MeasuredData : IMeasuredFrames
{
    private readonly NoiseSize _size;
    private readonly Func<Measurements> _nodal;
    private readonly CameraReadings? _camera;
    private readonly IReadOnlyList<SensorReading>? _cutRecord;
    private readonly double _measureUnit;

    public MeasuredData(Scenario scenario, IReadOnlyList<InputFile> files, ObservedMesh domain)
    {
        var file = files.WithHash(scenario.DataFile!, DataKeys.File);
        var (dimension, options) = (domain.Mesh.Dimension, ScenarioReading.OfData(scenario));
        _size = new NoiseSize(scenario.Find(DataKeys.Delta), scenario.Find(DataKeys.Level), scenario.Find(DataKeys.Sigma));
        _nodal = () => SettingException.Blame(() => Measurements.Read(file, domain, scenario.Time?.Times() ?? [], options), DataKeys.File);
        (FileName, StatedAs) = (file.Name, DataKeys.StatedNoiseOf(scenario));
        string? origin;
        if (scenario.HasSensors)
        {
            Sensors = SensorSet.OfData(scenario, files, dimension);
            (Frames, Notices) = (Sensors.Readings!.Frames, Sensors.Notices);
            (origin, Scale) = (Sensors.Readings.Origin, Sensors.Readings.Scale);
        }
        else if (Formulation.Of(scenario).TakesRawReadings)
        {
            _camera = SettingException.Blame(() => CameraReadings.Read(file, domain, scenario.Time is not null, options), DataKeys.File);
            (_cutRecord, var notices) = scenario.Time is { } time ? StudySpan.Cut(_camera.ReadingsOf(0), time.End, file.Name) : (null!, []);
            (Frames, Notices) = (_camera.Table.Frames, [.. _camera.Notices, .. notices]);
            (origin, Scale) = (_camera.Table.Origin, _camera.Table.Scale);
        }
        else
        {
            var nodal = _nodal();
            (_nodal, Frames, Notices) = (() => nodal, nodal.Frames, nodal.Notices);
            (origin, Scale) = (nodal.Origin, nodal.Scale);
        }

        // The file's own norms take measures in the mesh's unit, and a δ that the study states is in SI already.
        _measureUnit = Math.Pow(LengthUnits.Metres(domain.Unit), (domain.Cells.IsEmpty ? dimension - 1 : dimension) / 2.0);
        Truth = SensorSet.OfTruth(scenario, files, dimension, ScenarioReading.OfTruth(scenario, origin, Scale));
    }

    public string FileName { get; }

    /// <summary>Null where a region or a boundary is observed.</summary>
    public SensorSet? Sensors { get; }

    public SensorSet? Truth { get; }

    public IReadOnlyList<string>? Frames { get; }

    public int FrameCount => Frames?.Count ?? 1;

    public int ReadingCount => IsNodal ? _nodal().ReadingCount : Enumerable.Range(0, FrameCount).Sum(frame => Taken(frame).Count);

    /// <summary>Of the sensors or the pixels, unless the readings are taken to the nodes.</summary>
    public IReadOnlyList<Position> Places => _camera?.Places ?? [.. Sensors!.Sensors.Select(sensor => sensor.Place)];

    public IReadOnlyList<string> Notices { get; }

    public StatedNoise? StatedAs { get; }

    public TemperatureScale? Scale { get; }

    private bool IsNodal => Sensors is null && _camera is null;

    /// <summary>An L² norm for readings that are taken to the nodes, and otherwise the deviation of one.</summary>
    public double? Delta(int frame) => SettingException.Blame(
        () => Sensors is not null ? Sensors.Readings!.Delta(_size, frame) : IsNodal ? Norm(_size, frame) : PixelSigma(frame),
        DataKeys.File);

    public double[] Readings(int frame) => IsNodal
        ? Array.FindAll(_nodal().ValuesOf(frame), value => !double.IsNaN(value))
        : [.. Taken(frame).Select(reading => reading.Value)];

    /// <summary>The readings at <see cref="Places"/> that the scenario uses, ordered by time.</summary>
    public IReadOnlyList<SensorReading> Taken(int frame) => _cutRecord ?? _camera?.ReadingsOf(frame) ?? Sensors!.Taken(frame);

    /// <summary>A camera's readings interpolated to the observed nodes; null if they do not cover them.</summary>
    public double[]? OnNodes(int frame)
    {
        try
        {
            return [.. _nodal().ValuesOf(frame)];
        }
        catch (InputException)
        {
            return null;
        }
    }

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

    private double? Norm(NoiseSize size, int frame) => (size.Delta is null ? _measureUnit : 1) * _nodal().Delta(size, frame);

    /// <summary>The σ that a stated level or δ stands for is the one that gives that norm on the nodes.</summary>
    private double? PixelSigma(int frame)
    {
        if (_size is { Level: null, Delta: null })
            return _size.Sigma ?? _camera!.Deviation(frame);
        if (OnNodes(frame) is not null)
            return Norm(_size, frame) / Norm(new NoiseSize(null, null, Sigma: 1), frame);
        throw new SettingException(
            $"{StatedAs!.Name} is a norm over the whole observed set, which the readings of {FileName} do not cover. State the deviation "
            + "of a reading as data.sigma, or leave it to be found.",
            DataKeys.Level, DataKeys.Delta);
    }
}
