using System.Numerics;

namespace Morozov.Studies.Sweeps;

/// <summary>The Sobol sequence, with the direction numbers of S. Joe and F. Y. Kuo (2008), in Gray-code order.</summary>
internal static class Sobol
{
    private const int Bits = 32;

    /// <summary>For each dimension after the first: its primitive polynomial as bits, and its initial direction numbers.</summary>
    private static readonly (uint Polynomial, uint[] Initial)[] Table =
    [
        (3, [1]), (7, [1, 3]), (11, [1, 3, 1]), (13, [1, 1, 1]), (19, [1, 1, 3, 3]), (25, [1, 3, 5, 13]), (37, [1, 1, 5, 5, 17]),
        (41, [1, 1, 5, 5, 5]), (47, [1, 1, 7, 11, 19]), (55, [1, 1, 5, 1, 1]), (59, [1, 1, 1, 3, 11]), (61, [1, 3, 5, 5, 31]),
        (67, [1, 3, 3, 9, 7, 49]), (91, [1, 1, 1, 15, 21, 21]), (97, [1, 3, 1, 13, 27, 49]), (103, [1, 1, 1, 15, 7, 5]),
        (109, [1, 3, 1, 15, 13, 25]), (115, [1, 1, 5, 5, 19, 61]), (131, [1, 3, 7, 11, 23, 15, 103]),
        (137, [1, 3, 7, 13, 13, 15, 69]), (143, [1, 1, 3, 13, 7, 35, 63]), (145, [1, 3, 5, 9, 1, 25, 53]),
        (157, [1, 3, 1, 13, 9, 35, 107]), (167, [1, 3, 1, 5, 27, 61, 31]), (171, [1, 1, 5, 11, 19, 41, 61]),
        (185, [1, 3, 5, 3, 3, 13, 69]), (191, [1, 1, 7, 13, 1, 19, 1]), (193, [1, 3, 7, 5, 13, 19, 59]),
        (203, [1, 1, 3, 9, 25, 29, 41]), (211, [1, 3, 5, 13, 23, 1, 55]), (213, [1, 3, 7, 3, 13, 59, 17]),
    ];

    public static int MaxDimensions => Table.Length + 1;

    /// <summary>One coordinate of the first points.</summary>
    /// <param name="shift">Flips these bits of every point, which moves the points but keeps them as evenly spread.</param>
    public static double[] Coordinates(int dimension, int count, uint shift)
    {
        var directions = Directions(dimension);
        var coordinates = new double[count];
        var bits = shift;
        for (var i = 0; i < count; i++)
        {
            coordinates[i] = Math.ScaleB(bits, -Bits);
            bits ^= directions[BitOperations.TrailingZeroCount(i + 1)];
        }

        return coordinates;
    }

    private static uint[] Directions(int dimension)
    {
        if (dimension == 0)
            return [.. Enumerable.Range(0, Bits).Select(i => 1u << (Bits - 1 - i))];

        var (polynomial, initial) = Table[dimension - 1];
        var degree = initial.Length;
        var directions = new uint[Bits];
        for (var i = 0; i < degree; i++)
            directions[i] = initial[i] << (Bits - 1 - i);

        for (var i = degree; i < Bits; i++)
        {
            directions[i] = directions[i - degree] >> degree;
            for (var lag = 1; lag <= degree; lag++)
                directions[i] ^= ((polynomial >> (degree - lag)) & 1) * directions[i - lag];
        }

        return directions;
    }
}
