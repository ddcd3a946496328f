using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>Nothing is assumed of an unknown's constant, so the readings must tell each from all the others.</summary>
internal static class ConstantCheck
{
    /// <summary>What is new in a response must be this share of it, which is above rounding. Little more gives a wide band.</summary>
    private const double LeastShare = 1e-9;

    /// <param name="priors">The unknowns.</param>
    /// <param name="responses">The readings of each at 1.</param>
    public static void Require(UnknownPrior[] priors, double[][] responses)
    {
        var (_, triangle) = Orthonormalise(responses);
        for (var k = 0; k < responses.Length; k++)
        {
            var norm = Math.Sqrt(Vectors.Dot(responses[k], responses[k]));
            if (triangle[k][k] > LeastShare * norm)
                continue;
            var others = string.Join(", ", priors.Take(k).Select(prior => $"'{prior.Unknown.Name}'"));
            throw new InputException(norm > 0
                ? $"The readings cannot tell the level of the unknown '{priors[k].Unknown.Name}' from that of {others}. Give one of them "
                    + "as a known condition, join them in one unknown, or add a sensor that is nearer to one than to the others."
                : $"No reading depends on the unknown '{priors[k].Unknown.Name}'. Give it as a known condition, or add a sensor "
                    + "that it reaches.");
        }
    }

    /// <summary>X = QR by Gram-Schmidt done twice. Each array of the triangle is a column of R, down to its diagonal.</summary>
    public static (double[][] Basis, double[][] Triangle) Orthonormalise(double[][] columns)
    {
        var (basis, triangle) = (Array.ConvertAll(columns, column => column.ToArray()), new double[columns.Length][]);
        for (var k = 0; k < basis.Length; k++)
        {
            triangle[k] = new double[k + 1];
            for (var pass = 0; pass < 2 * k; pass++)
            {
                var share = Vectors.Dot(basis[pass % k], basis[k]);
                Vectors.AddScaled(basis[k], -share, basis[pass % k]);
                triangle[k][pass % k] += share;
            }

            triangle[k][k] = Math.Sqrt(Vectors.Dot(basis[k], basis[k]));
            Vectors.Scale(basis[k], triangle[k][k] > 0 ? 1 / triangle[k][k] : 0, basis[k]);
        }

        return (basis, triangle);
    }
}
