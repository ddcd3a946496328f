using System.Collections;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>
/// Poses a part as it is stated, and at other values of its numbers: for each tolerance, and at each step of a search. That reads no
/// file again and keeps the cells.
/// </summary>
/// <param name="observation">That of the stated part.</param>
internal sealed class VariedPart(Scenario stated, IReadOnlyList<InputFile> files, ObservedMesh domain, Observation observation)
{
    private readonly List<Setting> _doubted = PartNumbers.WithTolerance(stated);

    /// <param name="posed">The stated scenario.</param>
    public InputProblem Problem(PosedProblem posed) => Problem(stated, posed, observation) with
    {
        Numbers = PartNumbers.Sought(stated),
        Pose = values => Pose(PartNumbers.At(stated, values)),
    };

    private InputProblem Pose(Scenario scenario)
    {
        var stretch = Stretch.Between(stated, scenario);
        var moved = stretch is null ? domain : domain with { Mesh = stretch.Apply(domain.Mesh) };
        return Problem(scenario, new PosedProblem(scenario, files, moved, stretch), Observe(scenario, stretch));
    }

    private InputProblem Problem(Scenario scenario, PosedProblem posed, Observation own) => new(posed.Equation, own)
    {
        Unknowns = posed.Unknowns,
        Probes = posed.Probes,
        Tolerances = new Deferred<Tolerance>(_doubted.ConvertAll(setting => new Lazy<Tolerance>(() =>
        {
            var other = Pose(PartNumbers.Moved(scenario, setting, domain));
            return new Tolerance(setting.AxisName, other.Equation) { Observation = other.Observation, Probes = other.Probes };
        }))),
        Refinements = InputKeys.Refinements(stated),
        Exact = posed.Exact,
        Twin = posed.TwinEquation,
        TwinRefinements = (int)stated.Get(DataKeys.TruthRefine),
        Target = posed.Target,
    };

    private Observation Observe(Scenario scenario, Stretch? stretch)
    {
        if (observation is not PointObservation points)
            return observation;
        Dictionary<string, Position> Listed(Scenario one) =>
            SensorSet.Listed(one, DomainKeys.Sensors, domain.Mesh.Dimension).ToDictionary(sensor => sensor.Name, sensor => sensor.Place);
        var (before, after) = (Listed(stated), Listed(scenario));
        Position[] places = [.. points.Positions.Select((place, index) => (stretch?.Follow(place) ?? place)
            + (after.TryGetValue(points.Names![index], out var now) ? now - before[points.Names[index]] : default))];
        return places.SequenceEqual(points.Positions)
            ? points
            : new PointObservation(places) { Readings = points.Readings, Names = points.Names };
    }

    /// <summary>A search poses the part many times, and asks for the tolerances of the last alone.</summary>
    private sealed class Deferred<T>(List<Lazy<T>> items) : IReadOnlyList<T>
    {
        public int Count => items.Count;

        public T this[int index] => items[index].Value;

        public IEnumerator<T> GetEnumerator() => items.Select(item => item.Value).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
