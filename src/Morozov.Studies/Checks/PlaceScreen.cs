using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>
/// Sees, with no mesh generated, that a scenario's sensors and probes are where <see cref="SensorChecks"/> would have nothing new to say.
/// </summary>
/// <param name="tried">The domain of a scenario that differs from those asked about only in its numbers and formulas.</param>
internal sealed class PlaceScreen(Scenario first, ObservedMesh tried, CheckContext context)
{
    /// <summary>A place that is outside by this share of h along each axis is still within a cell's size of the part.</summary>
    private const double SureMove = 0.25;

    private readonly int _dimension = tried.Mesh.Dimension;
    private readonly ObservedMesh? _fromFile = first.MeshFile is null ? null : tried;
    private readonly Position[] _unlisted = first.Has(DomainKeys.Sensors.Place) ? [] : [.. tried.Sensors.Select(sensor => sensor.Place)];
    private readonly Setting<double>[][] _listed =
    [
        .. from keys in (PlaceKeys[])[DomainKeys.Sensors.Place, DataKeys.Probes.At]
           from name in first.NamesOf(keys.X)
           select keys.Settings.Take(tried.Mesh.Dimension).Select(axis => (Setting<double>)axis.For(name)).ToArray(),
    ];

    private readonly HashSet<Position> _passed = [];

    public bool Passes(Scenario scenario)
    {
        if (_listed.Length == 0 && (_unlisted.Length == 0 || _fromFile is not null))
            return true;
        var fits = _fromFile is null ? WithinSides(scenario) : WithinMesh;
        return Array.TrueForAll(_unlisted, fits)
            && Array.TrueForAll(_listed, axes => fits(PlaceKeys.ToPosition(Array.ConvertAll(axes, scenario.Get))));
    }

    private bool WithinMesh(Position place)
    {
        // Most places of a sweep stand still, or come round again.
        const int Remembered = 100_000;
        if (_passed.Contains(place))
            return true;
        var isUnremarkable = SensorChecks.IsUnremarkable(place, _fromFile!, context);
        if (isUnremarkable && _passed.Count < Remembered)
            _passed.Add(place);
        return isUnremarkable;
    }

    private Predicate<Position> WithinSides(Scenario scenario)
    {
        if (scenario.Has(DomainKeys.Layers.Name))
        {
            var (faces, h) = (new Layers(scenario).Faces, scenario.Get(DomainKeys.H));
            var joints = scenario.Has(EquationKeys.Contacts) ? faces[1..^1] : [];
            return place => place.X >= faces[0] && place.X <= faces[^1] && !joints.Any(joint => Math.Abs(place.X - joint) < 1e-4 * h);
        }

        var sides = scenario.IsSquare ? new Position(1, 1) : PlaceKeys.ToPosition(DomainKeys.Box.Read(scenario));
        var slack = SensorChecks.MovesInSilence(context) && !scenario.Has(DomainKeys.Symmetry) ? SureMove * scenario.Get(DomainKeys.H) : 0;
        return place =>
        {
            for (var axis = 0; axis < _dimension; axis++)
            {
                if (place[axis] < -slack || place[axis] > sides[axis] + slack)
                    return false;
            }

            return true;
        };
    }
}
