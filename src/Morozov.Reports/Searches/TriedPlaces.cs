using Morozov.Numerics.Meshes;
using Morozov.Studies.Catalog;
using Morozov.Studies.Posing;

namespace Morozov.Reports.Searches;

/// <param name="Sensor">Its index among those of the part.</param>
public sealed record TriedPlace(int Sensor, int Trial, Position Place);

/// <summary>The part with the sensors of a search's best scenario, and the other places that the search tried for them.</summary>
public sealed record TriedPlaces(PartGeometry Part, IReadOnlyList<TriedPlace> Tried)
{
    /// <summary>Null if the search moves no sensor, or has no best scenario yet.</summary>
    public static async Task<TriedPlaces?> ReadAsync(
        IStudyCatalog catalog, string name, SearchHistory history, SearchPath search, CancellationToken cancellation)
    {
        var moved = history.Axes.Index().Where(axis => history.Goal.Axes.Contains(axis.Item.Name))
            .Select(axis => (axis.Index, Path: axis.Item.Key.Split('.')))
            .Where(axis => axis.Path is ["domain", "sensors", _, _])
            .ToLookup(axis => int.Parse(axis.Path[2], provider: null) - 1, axis => (axis.Index, Name: axis.Path[3]));
        if (moved.Count == 0 || search.Best is not { } best)
            return null;

        var stored = await catalog.GetScenarioAsync(name, best.Scenario.Id, cancellation);
        var part = await Task.Run(() => PartGeometry.Of(stored.Scenario, stored.Files, cancellation), cancellation);
        Position Place(TrialEntry trial, int sensor)
        {
            double? Along(string axis) => moved[sensor].Where(one => one.Name == axis)
                .Select(one => trial.Scenario.Coordinates[one.Index]?.Number).FirstOrDefault();
            var home = part.Domain.Sensors[sensor].Place;
            return new Position(Along("x") ?? home.X, Along("y") ?? home.Y, Along("z") ?? home.Z);
        }

        var tried = from trial in search.Trials
                    from sensor in moved
                    select new TriedPlace(sensor.Key, trial.Number, Place(trial, sensor.Key));
        return new TriedPlaces(part, [.. tried]);
    }
}
