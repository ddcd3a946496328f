using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies;
using OxyPlot;

namespace Morozov.Reports.Maps.Sections;

/// <summary>The direction from which a solid is seen, with z upwards and without perspective.</summary>
/// <param name="Azimuth">Degrees round the z axis, from x towards y.</param>
/// <param name="Elevation">Degrees above the x-y plane.</param>
public sealed record Viewpoint(double Azimuth, double Elevation)
{
    private readonly Position _right = new(-double.SinPi(Azimuth / 180), double.CosPi(Azimuth / 180));

    /// <summary>The unit vector towards the eye.</summary>
    internal Position Eye { get; } = new(
        double.CosPi(Elevation / 180) * double.CosPi(Azimuth / 180),
        double.CosPi(Elevation / 180) * double.SinPi(Azimuth / 180),
        double.SinPi(Elevation / 180));

    internal Viewpoint Opposite => new(Azimuth + 180, -Elevation);

    /// <summary>Reads "120,30".</summary>
    /// <param name="name">The flag, for the message.</param>
    public static Viewpoint Parse(string text, string name) =>
        text.Split(',') is [var first, var second] && Numbers.TryParse(first, out var azimuth)
            && Numbers.TryParse(second, out var elevation) && Math.Abs(elevation) <= 90
            ? new Viewpoint(azimuth % 360, elevation)
            : throw new InputException($"{name} is '{text}'. Give degrees round the z axis and up from -90 to 90, such as 120,30.");

    /// <summary>From above and in front, unless another corner shows clearly more of the given facets.</summary>
    public static Viewpoint Facing(SimplexMesh mesh, IEnumerable<Simplex> facets)
    {
        var chosen = facets.ToHashSet();
        List<Position> normals =
            chosen.Count == 0 ? [] : [.. Surface.Of(mesh).Where(face => chosen.Contains(face.Facet)).Select(face => face.Normal(mesh))];
        double Seen(Viewpoint view) => normals.Where(normal => normal.Dot(view.Eye) > 0).Sum(normal => normal.Length);

        Viewpoint[] above = [new(-60, 30), new(-120, 30), new(60, 30), new(120, 30)];
        Viewpoint[] corners = [.. above, .. above.Select(view => new Viewpoint(view.Azimuth, -view.Elevation))];
        var most = corners.Max(Seen);
        return corners.First(view => Seen(view) >= 0.8 * most);
    }

    internal DataPoint Project(Position place) => new(_right.Dot(place), Eye.Cross(_right).Dot(place));
}
