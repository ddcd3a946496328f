using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>The directions across which nested dissection may cut a mesh, and its time levels.</summary>
internal static class Dissection
{
    /// <summary>Every unknown's coordinate along each direction.</summary>
    public static double[][] Directions(P1Space space, TimeGrid? time)
    {
        var levels = TimeGrid.LevelsOf(time);
        var across = Normals(space.Dimension).Select(normal => new Field(normal.Dot));
        return [.. (time is null ? across : across.Append(new Field((_, t) => t))).Select(along => space.Interpolate(along, levels))];
    }

    private static IEnumerable<Position> Normals(int dimension) => dimension switch
    {
        1 => [new(1)],
        2 => Enumerable.Range(0, 6).Select(k => new Position(Math.Cos(k * Math.PI / 6), Math.Sin(k * Math.PI / 6))),
        // The axes and diagonals of a cube: half of the 26 steps to a neighbour.
        _ => Enumerable.Range(14, 13).Select(k => new Position((k % 3) - 1, (k / 3 % 3) - 1, (k / 9) - 1)),
    };
}
