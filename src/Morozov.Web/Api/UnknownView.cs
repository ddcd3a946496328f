using Morozov.Numerics.Regularisation;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps.Sections;

namespace Morozov.Web.Api;

/// <summary>An unknown input at one time level.</summary>
internal sealed record UnknownView(string Name, UnknownKind Kind, string Title)
{
    /// <summary>That of its values and deviations, if the study tells it.</summary>
    public required string? Unit { get; init; }

    /// <summary>Of its values over all times.</summary>
    public required ValueRange? Range { get; init; }

    /// <summary>The deviation of its prior's field; null if it is only a constant.</summary>
    public required double? Sd { get; init; }

    /// <summary>Null if it is uniform.</summary>
    public required double? Length { get; init; }

    /// <summary>Null if it does not change.</summary>
    public required double? Duration { get; init; }

    public required IReadOnlyList<int> Nodes { get; init; }

    /// <summary>One for each of its nodes.</summary>
    public required IReadOnlyList<double?> Values { get; init; }

    /// <summary>Laid out alike; null unless they were asked for.</summary>
    public required IReadOnlyList<double?>? Deviations { get; init; }

    /// <summary>Those of the field's triangles that show its place.</summary>
    public required IReadOnlyList<int> Triangles { get; init; }

    /// <summary>In 2D, the rim of those triangles, or the edges of its boundary.</summary>
    public required IReadOnlyList<int> Outline { get; init; }

    /// <summary>In 3D, a direction from which its boundary shows well.</summary>
    public required Viewpoint? View { get; init; }

    /// <summary>For a region in 3D, a slice through it, on which the unknown stands in place of the solution.</summary>
    public required SectionView? Section { get; init; }

    /// <summary>Null unless its place is a point or a line.</summary>
    public required UnknownProfile? Profile { get; init; }

    public static UnknownView Of(PlacedUnknown unknown, int step, PlaneSection? plane, List<Face> faces, SlicePlane? slice)
    {
        var (found, place, mesh) = (unknown.Found, unknown.Place, unknown.Place.Mesh);
        double?[] AtStep(double[] values) => SectionView.Numbers(values.Skip(step * found.Nodes.Length).Take(found.Nodes.Length));
        static double? Finite(double? size) => double.IsFinite(size ?? 0) ? size : null;
        return new UnknownView(found.Name, found.Kind, unknown.Title)
        {
            Unit = unknown.ValueUnit,
            Range = ValueRange.Of(found.Values),
            Sd = Finite(found.Sd),
            Length = Finite(found.Length),
            Duration = Finite(found.Duration),
            Nodes = found.Nodes,
            Values = AtStep(found.Values),
            Deviations = found.Deviations is null ? null : AtStep(found.Deviations),
            Triangles = plane is not null ? place.Cells : GeometryView.Among(faces, place.Cells, place.Facets),
            Outline = SectionView.Pairs(plane?.ObservedSides(place) ?? []),
            View = mesh.Dimension == 3 ? Viewpoint.Facing(mesh, place.Facets) : null,
            Section = mesh.Dimension < 3 || place.Cells.IsEmpty ? null : SectionView.Of(
                place, new SliceSection(mesh, (slice ?? new SlicePlane()).Through(mesh, place.Cells), place.Unit),
                unknown.Spread(found.Values, step), found.Deviations is null ? null : unknown.Spread(found.Deviations, step)),
            Profile = unknown.Profile(step),
        };
    }
}
