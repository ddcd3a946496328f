using Morozov.Numerics;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Sees that sensors lie in the part, and their readings within its times.</summary>
internal static class SensorChecks
{
    private const string Moved = "sensors that were moved";

    /// <summary>A move of less than this share of a cell is only the rounding of a file's coordinates.</summary>
    private const double NoticeableMove = 1e-3;

    /// <summary>A stretch of this share of the times with no reading at all is more likely a wrong time.end.</summary>
    private const double SuspectSilence = 0.25;

    /// <summary>Places in metres on a mesh in centimetres or less are all within this share of its size from the origin.</summary>
    private const double Huddle = 0.02;

    /// <summary>A place whose share of a cell's corner is below this lies on the opposite facet.</summary>
    private const double OnFacet = 1e-5;

    public static void Check(SensorSet set, Scenario scenario, ObservedMesh domain, CheckContext context)
    {
        context.Notices.AddOnReading(set.Notices);
        var unit = set.AssumedUnit is { } stated ? $" The file is in {Wording.Quote(stated)}; if the mesh is not, set domain.unit." : "";
        foreach (var (index, sensor) in set.Sensors.Index())
        {
            // A search that may put a sensor anywhere has no need of a place just outside. One along a curved face has.
            var isFree = set.PlaceKeys(index).Count(context.Searched.Contains) == domain.Mesh.Dimension;
            CheckPlace(
                $"The sensor {Wording.Quote(sensor.Name)}", sensor.Place, domain, fault => set.Fault(index, fault + unit), context,
                mayMove: !isFree);
        }

        if (unit.Length > 0 && set.Sensors.Count > 1 && set.Sensors.All(at => at.Place.Length < Huddle * domain.Mesh.LongestSide))
            throw set.Fault(0, $"All sensors lie next to the origin of a part of size {domain.Mesh.LongestSide:G3}.{unit}");
        if (scenario.Time is not { End: var end } || set.Readings is null)
            return;
        var readings = set.Taken(0);

        var (first, last) = (readings[0].Time, readings[^1].Time);
        foreach (var stray in readings.Where(reading => !StudySpan.Holds(reading.Time, end)))
        {
            throw new InputException(
                $"the reading at t = {stray.Time:G7} lies outside the study's times, from 0 to time.end = {end:G7}. The readings run from "
                + $"{first:G7} to {last:G7}: change time.end, shift their times, or remove rows.",
                set.TableName, stray.Line);
        }

        if (end - last > SuspectSilence * end)
        {
            context.Remark(
                "times with no readings", $"The readings of {set.TableName} end at t = {last:G6}, long before time.end. After that, "
                + "the solution is only the prior's guess.", EquationKeys.TimeEnd);
        }
    }

    public static void CheckPlace(
        string subject, Position place, ObservedMesh domain, Func<string, InputException> fault, CheckContext context, bool mayMove = true)
    {
        var mesh = domain.Mesh;
        var location = PointLocator.Of(mesh).Locate(place);
        var outside = $"{subject} at {place.ToString(mesh.Dimension)} lies "
            + $"{location.Distance:G3}{(domain.Unit is null ? "" : $" {domain.Unit}")} outside the part";
        var cell = location.CellSize * domain.Fineness;
        if (domain.Symmetry != Symmetry.None && place.X < -NoticeableMove * cell)
            throw fault($"{subject} has a negative radius, x = {place.X:G6}. Give its distance from the axis.");
        if (IsOnContact(location, domain))
        {
            throw fault(
                $"{subject} at {place.ToString(mesh.Dimension)} lies on a contact, where u has two values. Move it into one side.");
        }

        var isMoved = location.Distance > NoticeableMove * cell;
        if (location.Distance > cell || (isMoved && !mayMove))
        {
            throw fault($"{outside}, which spans {mesh.Low.ToString(mesh.Dimension)} to {mesh.High.ToString(mesh.Dimension)}. "
                + "Check its place, and that it is in the mesh's unit.");
        }

        if (isMoved)
            context.Notices.Add(
                Moved, $"{outside}, so it is moved to the nearest point, {location.Place.ToString(mesh.Dimension)}.");
    }

    /// <summary>Whether <see cref="CheckPlace"/> would pass the place, and add no notice.</summary>
    public static bool IsUnremarkable(Position place, ObservedMesh domain, CheckContext context)
    {
        var location = PointLocator.Of(domain.Mesh).Locate(place);
        var mayMove = MovesInSilence(context) && (domain.Symmetry == Symmetry.None || place.X >= 0);
        return location.Distance <= (mayMove ? 1 : NoticeableMove) * location.CellSize && !IsOnContact(location, domain);
    }

    public static bool MovesInSilence(CheckContext context) => context.Notices.IsFull(Moved);

    private static bool IsOnContact(Location location, ObservedMesh domain)
    {
        var nodes = location.Terms.Where(term => term.Share > OnFacet).Select(term => term.Node).ToList();
        return nodes.Count <= domain.Mesh.Dimension
            && domain.Contacts.Any(facets => facets.Any(facet => !nodes.Except(facet.ToArray()).Any()));
    }
}
