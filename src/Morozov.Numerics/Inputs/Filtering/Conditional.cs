using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>The posterior mean of some taps, which is linear in them.</summary>
/// <param name="Levels">Each unknown's constant.</param>
/// <param name="Coefficients">Those of the fields, as the state model lays them out.</param>
/// <param name="Probes">What both add to the probes.</param>
internal sealed record Estimate(double[] Levels, double[] Coefficients, double[] Probes);

/// <summary>
/// The posterior at given sizes, for any data. The constants have a flat prior, so with their taps X and L⁻¹X = QR they are
/// R⁻¹QᵀL⁻¹y, and the fields explain what is left: S = L⁻ᵀ(I − QQᵀ)L⁻¹ takes the taps to their misfit.
/// </summary>
internal sealed class Conditional
{
    private readonly ReadingDesign _design;
    private readonly KalmanFilter _filter;
    private readonly double[][] _basis, _triangle;
    private double[]? _variances, _complements;

    private Conditional(ReadingDesign design, Sizes sizes, KalmanFilter filter)
    {
        (_design, Sizes, _filter) = (design, sizes, filter);
        (_basis, _triangle) = ConstantCheck.Orthonormalise(Array.ConvertAll(design.Constants, filter.Whiten));
        LogDeterminant = filter.LogDeterminant + _triangle.Sum(column => Math.Log(column[^1]));
    }

    public Sizes Sizes { get; }

    public StateModel Model => _filter.Model;

    /// <summary>log det L + log det R.</summary>
    public double LogDeterminant { get; }

    public long Bytes => _filter.Bytes + (8L * (_basis.Length + 1) * _design.Taps.Count);

    public static Conditional? Of(ReadingDesign design, Sizes sizes, CancellationToken cancellation) =>
        sizes.Largest <= 10 * Sizes.MostAmplitude && KalmanFilter.Of(design, new StateModel(design, sizes, cancellation), cancellation) is { } filter
            ? new Conditional(design, sizes, filter)
            : null;

    /// <summary>yᵀSy.</summary>
    public double Quadratic(double[] taps)
    {
        var surprises = Surprises(taps, new double[_basis.Length]);
        return Vectors.Dot(surprises, surprises);
    }

    /// <summary>Sy: the taps, less their fitted values.</summary>
    public double[] Misfit(double[] taps) => _filter.Unwhiten(Surprises(taps, new double[_basis.Length]));

    public Estimate Estimate(double[] taps)
    {
        var shares = new double[_basis.Length];
        return Estimate(Surprises(taps, shares), shares, sign: 1);
    }

    /// <summary>The diagonal of S, which is 1 − Hᵢᵢ.</summary>
    public double[] Complements(CancellationToken cancellation) =>
        _complements ??= AddSquares(_filter.InverseDiagonal(cancellation), -1, _basis.Select(_filter.Unwhiten));

    /// <summary>Over σ². What the constants leave open adds the square of what each column of Q does to a probe.</summary>
    public double[] ProbeVariances(CancellationToken cancellation) => _variances ??= AddSquares(
        _filter.ProbeVariances(cancellation), 1,
        _basis.Select((column, k) => Estimate(column, [.. _basis.Select((_, j) => j == k ? 1 : 0)], sign: -1).Probes));

    /// <summary>Adds a multiple of an estimate's nodal values to each unknown's.</summary>
    public void AddInputs(Estimate estimate, double factor, DenseMatrix[] inputs)
    {
        foreach (var part in Model.Parts.Where(part => part.Index < inputs.Length))
        {
            var (values, coefficients) = (inputs[part.Index], new DenseMatrix(inputs[part.Index].Rows, part.Count));
            for (var level = 0; level < values.Rows; level++)
                Vectors.Scale(coefficients[level], factor, estimate.Coefficients.AsSpan((Math.Min(level, Model.Levels - 1) * Model.Width) + part.First));
            values.AddToFirstRows(coefficients, part.Modes.Shapes);
        }

        foreach (var (values, constant) in inputs.Zip(estimate.Levels))
        {
            for (var level = 0; level < values.Rows; level++)
            {
                foreach (ref var value in values[level])
                    value += factor * constant;
            }
        }
    }

    private static double[] AddSquares(double[] sums, int sign, IEnumerable<double[]> vectors)
    {
        foreach (var vector in vectors)
        {
            Vectors.Multiply(vector, vector);
            Vectors.AddScaled(sums, sign, vector);
        }

        return Array.ConvertAll(sums, sum => Math.Max(sum, 0));
    }

    /// <summary>(I − QQᵀ)L⁻¹y. It adds QᵀL⁻¹y to the shares.</summary>
    private double[] Surprises(double[] taps, double[] shares)
    {
        var surprises = _filter.Whiten(taps);
        for (var k = 0; k < _basis.Length; k++)
            Vectors.AddScaled(surprises, -(shares[k] += Vectors.Dot(_basis[k], surprises)), _basis[k]);
        return surprises;
    }

    /// <summary>The constants R⁻¹ shares, and sign times the fields that explain the surprises.</summary>
    private Estimate Estimate(double[] surprises, double[] shares, int sign)
    {
        var coefficients = Model.Coefficients(_filter.Unwhiten(surprises));
        Vectors.Scale(coefficients, sign, coefficients);
        var probes = Model.Respond(coefficients).Probes;
        for (var k = shares.Length - 1; k >= 0; k--)
        {
            Vectors.AddScaled(shares.AsSpan(0, k), -(shares[k] /= _triangle[k][k]), _triangle[k]);
            Vectors.AddScaled(probes, shares[k], _design.Responses.Constants[k].Probes);
        }

        return new Estimate(shares, coefficients, probes);
    }
}
