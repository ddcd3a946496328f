using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Observations;

/// <summary>One reading of a sensor.</summary>
/// <param name="Sensor">An index into the observation's places.</param>
/// <param name="Time">Ignored in a steady problem.</param>
public readonly record struct PointReading(int Sensor, double Time = 0);

/// <summary>
/// u at sensors, each reading at its own place and time. O is the mean square of the readings, times T/τ in time, so that a
/// deviation σ makes δ = σ. A sensor within a cell's size of the mesh moves to its nearest point.
/// </summary>
/// <param name="places">The sensors' places, in the mesh's unit.</param>
public sealed class PointObservation(IReadOnlyList<Position> places) : Observation
{
    /// <summary>The readings that were taken. By default every sensor is read at every time level, the sensor running fastest.</summary>
    public IReadOnlyList<PointReading>? Readings { get; init; }

    /// <summary>The sensors' names, for messages. By default they are numbered from 1.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    internal IReadOnlyList<Position> Positions => places;

    /// <summary><see cref="Readings"/>, or its default.</summary>
    internal IReadOnlyList<PointReading> ReadingsOver(TimeGrid? time) => Readings ?? ReadingRows.AtEveryLevel(places.Count, time);

    internal override ReadingRows Discretise(P1Space space, TimeGrid? time)
    {
        var readings = ReadingsOver(time);
        if (readings.Count == 0)
            throw new InputException("There is no reading. Give at least one sensor.");
        var series = time is null ? [] : Indices.All(readings.Count).GroupBy(reading => readings[reading].Sensor)
            .Select(group => new ReadingSeries(Name(group.Key), [.. group])).ToList();
        var names = new ReadingNames(i => Name(readings[i].Sensor) + ReadingNames.When(time is null ? null : readings[i].Time), series);
        return new ReadingRows(Places(space.Mesh), time, readings) { Names = names };
    }

    internal override double[] Read(Field exact, SimplexMesh mesh, TimeGrid? time)
    {
        var locations = Locate(mesh);
        return [.. ReadingsOver(time).Select(reading => exact.At(locations[reading.Sensor].Place, time is null ? 0 : reading.Time))];
    }

    internal override double[] Read(ForwardSolution exact, TimeGrid? time) =>
        Matrix(exact.Equation.Mesh, exact.Equation.Time, ReadingsOver(time), isChecked: true).Times(exact.FineValues);

    /// <summary>C: linear within a cell, and between two time levels.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="time">Its time levels.</param>
    /// <param name="readings">The rows.</param>
    /// <param name="isChecked">Whether the places were found near a coarser mesh, whose cells reach farther.</param>
    internal SparseMatrix Matrix(SimplexMesh mesh, TimeGrid? time, IReadOnlyList<PointReading> readings, bool isChecked = false) =>
        new ReadingRows(Places(mesh, isChecked), time, readings).OnLevels();

    /// <summary>Takes one level's nodes to the sensors.</summary>
    internal SparseMatrix Places(SimplexMesh mesh, bool isChecked = false)
    {
        var matrix = new SparseBuilder(places.Count, mesh.NodeCount, 4 * places.Count);
        foreach (var (sensor, location) in Locate(mesh, isChecked).Index())
        {
            foreach (var (node, share) in location.Terms)
                matrix.Add(sensor, node, share);
        }

        return matrix.Build();
    }

    private Location[] Locate(SimplexMesh mesh, bool isChecked = false)
    {
        var locator = PointLocator.Of(mesh);
        return [.. places.Select(place => isChecked ? locator.Locate(place) : locator.Require(place, "The point"))];
    }

    private string Name(int sensor) => Names is null ? $"sensor {sensor + 1}" : $"sensor '{Names[sensor]}'";
}
