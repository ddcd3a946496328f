using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;
using Morozov.Studies.Posing;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>Where and when any frame of a data file was read. Files with equal plans share a solver.</summary>
internal sealed class ReadingPlan : IEquatable<ReadingPlan>
{
    private readonly Position[] _places;
    private readonly string[]? _names;
    private readonly PointReading[] _readings;
    private readonly bool _isTimed;

    /// <summary>A table with times has one frame. Without times every place is planned, and a frame may lack some.</summary>
    public ReadingPlan(MeasuredData data, bool isTimed)
    {
        (_places, _names, _isTimed) = ([.. data.Places], data.Sensors?.Sensors.Select(sensor => sensor.Name).ToArray(), isTimed);
        _readings = isTimed
            ? [.. data.Taken(0).Select(reading => new PointReading(reading.Sensor, reading.Time))]
            : [.. _places.Select((_, place) => new PointReading(place))];
    }

    public IReadOnlyList<PointReading> Readings => _readings;

    /// <summary>A camera's pixels are named by their places.</summary>
    public PointObservation Observe(int dimension) =>
        new(_places) { Readings = _readings, Names = _names ?? Array.ConvertAll(_places, place => place.ToString(dimension)) };

    /// <summary>A value for each planned reading, with NaN for those that the frame lacks.</summary>
    public double[] Values(MeasuredData data, int frame)
    {
        var values = Array.ConvertAll(_readings, _ => double.NaN);
        foreach (var (index, reading) in data.Taken(frame).Index())
            values[_isTimed ? index : reading.Sensor] = reading.Value;
        return values;
    }

    public bool Equals(ReadingPlan? other) => other is not null && _places.SequenceEqual(other._places)
        && (_names ?? []).SequenceEqual(other._names ?? []) && _readings.SequenceEqual(other._readings);

    public override bool Equals(object? obj) => Equals(obj as ReadingPlan);

    public override int GetHashCode() => HashCode.Combine(_places.Length, _readings.Length, _places[^1], _readings[^1]);
}
