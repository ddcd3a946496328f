using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>The posterior mean of some taps, which is linear in them.</summary>
/// <param name="Levels">Each unknown's constant, and each number's step.</param>
/// <param name="Coefficients">Those of the fields, as the state model lays them out.</param>
/// <param name="Probes">What both add to the probes, and then to the numbers' coordinates.</param>
/// <param name="Misfit">The taps, less their fitted values.</param>
internal sealed record Estimate(double[] Levels, double[] Coefficients, double[] Probes, double[] Misfit);

/// <summary>
/// The posterior at given sizes, for any data. The constants have a flat prior, so with their taps X and L⁻¹X = QR they are
/// R⁻¹QᵀL⁻¹y, and the fields explain what is left: S = L⁻ᵀ(I − QQᵀ)L⁻¹ takes the taps to their misfit. A number is one
/// more constant, whose weak prior is a row of its own beneath L⁻¹X.
/// </summary>
internal sealed class Conditional
{
    /// <summary>An hᵀSh below this share of the largest is rounding error.</summary>
    private const double LeastStiffness = 1e-9;

    private readonly ReadingDesign _design;
    private readonly KalmanFilter _filter;
    private readonly double[][] _basis, _triangle;
    private double[]? _variances;
    private Tuple<double[], double[]>? _diagonals;

    private Conditional(ReadingDesign design, Sizes sizes, KalmanFilter filter)
    {
        (_design, Sizes, _filter) = (design, sizes, filter);
        (_basis, _triangle) = ConstantCheck.Orthonormalise([.. design.Constants.Select((taps, k) => (double[])
            [.. filter.Whiten(taps),
                .. design.Numbers.Select((number, j) => k == design.Responses.Priors.Length + j ? number.Ridge : 0)])]);
        LogDeterminant = filter.LogDeterminant + _triangle.Sum(column => Math.Log(column[^1]));
    }

    public Sizes Sizes { get; }

    public StateModel Model => _filter.Model;

    /// <summary>log det L + log det R.</summary>
    public double LogDeterminant { get; }

    public long Bytes => _filter.Bytes + (8L * (_basis.Length + 1) * _design.Taps.Count);

    public static Conditional? Of(ReadingDesign design, Sizes sizes, CancellationToken cancellation) =>
        sizes.Largest <= 10 * Sizes.MostAmplitude
            && KalmanFilter.Of(design, new StateModel(design, sizes, cancellation), cancellation) is { } filter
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

    /// <summary>A pull p on the numbers moves the shares by R⁻ᵀp.</summary>
    public Estimate Estimate(double[] taps, double[]? pull = null)
    {
        double[] shares = new double[_basis.Length], moves = [.. new double[_basis.Length - (pull?.Length ?? 0)], .. pull ?? []];
        var surprises = Surprises(taps, shares);
        for (var k = moves.Length - (pull?.Length ?? 0); k < moves.Length; k++)
        {
            shares[k] += moves[k] = (moves[k] - Vectors.Dot(moves.AsSpan(0, k), _triangle[k])) / _triangle[k][k];
            Vectors.AddScaled(surprises, -moves[k], _basis[k]);
        }

        return Estimate(surprises, shares, sign: 1);
    }

    /// <summary>
    /// What each column of Q does to the probes and the numbers, over σ: the independent errors that the constants leave.
    /// </summary>
    public IEnumerable<double[]> Freedoms() =>
        _basis.Select((column, k) => Estimate(column, [.. _basis.Select((_, j) => j == k ? 1 : 0)], sign: -1).Probes);

    /// <summary>The diagonal of S, which is 1 − Hᵢᵢ.</summary>
    public double[] Complements(CancellationToken cancellation) => Diagonals(cancellation).Item1;

    /// <summary>
    /// For each field that changes, with a row for each step and a column for each shape: what yᵀSy falls by if that shape is free to
    /// jump there. For the taps h of such a jump it is (hᵀSy)²/hᵀSh.
    /// </summary>
    public Dictionary<int, DenseMatrix> JumpSurprises(double[] taps, CancellationToken cancellation)
    {
        var (pulls, stiffness) = (Model.Pulls(Misfit(taps)).Noise, Diagonals(cancellation).Item2);
        var surprises = new Dictionary<int, DenseMatrix>();
        var (steps, least) = (_design.Responses.Steps, LeastStiffness * stiffness.DefaultIfEmpty().Max());

        // A field's jumps come after its smooth part, and take its place here.
        foreach (var part in Model.Parts.Where(part => part.Step is not null))
        {
            var own = surprises[part.Index] = new DenseMatrix(steps, part.Count);
            for (var step = 0; step < steps; step++)
            {
                for (int i = 0, at = (step * (Model.Size - Model.Next)) + part.First; i < part.Count; i++, at++)
                    own[step, i] = stiffness[at] > least ? pulls[at] * pulls[at] / stiffness[at] : 0;
            }
        }

        return surprises;
    }

    /// <summary>Those of the probes and of the numbers, over σ².</summary>
    public double[] ProbeVariances(CancellationToken cancellation) =>
        _variances ??= AddSquares([.. _filter.ProbeVariances(cancellation), .. new double[_design.Numbers.Length]], 1, Freedoms());

    /// <summary>
    /// Adds a multiple of an estimate's nodal values to each unknown's, and of its steps to the numbers' row, which comes last.
    /// </summary>
    public void AddInputs(Estimate estimate, double factor, DenseMatrix[] inputs)
    {
        foreach (var part in Model.Parts.Where(part => part.Index < inputs.Length - 1))
        {
            var (values, coefficients) = (inputs[part.Index], new DenseMatrix(inputs[part.Index].Rows, part.Count));
            for (var level = 0; level < values.Rows; level++)
                Vectors.Scale(coefficients[level], factor,
                    estimate.Coefficients.AsSpan((Math.Min(level, Model.Levels - 1) * Model.Width) + part.First));
            values.AddToFirstRows(coefficients, part.Modes.Shapes);
        }

        foreach (var (j, number) in _design.Numbers.Index())
        {
            var step = factor * estimate.Levels[inputs.Length - 1 + j];
            inputs[^1][0, j] += step;
            foreach (var (values, along) in inputs.Zip(number.Inputs))
                values.Add(along, step);
        }

        foreach (var (values, constant) in inputs[..^1].Zip(estimate.Levels))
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

    /// <summary>Those of the filter, less the constants' share.</summary>
    private Tuple<double[], double[]> Diagonals(CancellationToken cancellation)
    {
        if (_diagonals is null)
        {
            var ((taps, noise), columns) = (_filter.Diagonals(cancellation), Array.ConvertAll(_basis, _filter.Unwhiten));
            noise = AddSquares(noise, -1, columns.Select(column => Model.Pulls(column).Noise));
            _diagonals = new(AddSquares(taps, -1, columns), noise);
        }

        return _diagonals;
    }

    /// <summary>(I − QQᵀ)L⁻¹y. It adds QᵀL⁻¹y to the shares.</summary>
    private double[] Surprises(double[] taps, double[] shares)
    {
        double[] surprises = _design.Numbers.Length == 0
            ? _filter.Whiten(taps)
            : [.. _filter.Whiten(taps), .. new double[_design.Numbers.Length]];
        for (var k = 0; k < _basis.Length; k++)
            Vectors.AddScaled(surprises, -(shares[k] += Vectors.Dot(_basis[k], surprises)), _basis[k]);
        return surprises;
    }

    /// <summary>The constants R⁻¹ shares, and sign times the fields that explain the surprises.</summary>
    private Estimate Estimate(double[] surprises, double[] shares, int sign)
    {
        var (misfit, unknowns) = (_filter.Unwhiten(surprises), _design.Responses.Constants);
        var coefficients = Model.Coefficients(misfit);
        Vectors.Scale(coefficients, sign, coefficients);
        var probes = Model.Respond(coefficients).Probes;
        for (var k = shares.Length - 1; k >= 0; k--)
        {
            Vectors.AddScaled(shares.AsSpan(0, k), -(shares[k] /= _triangle[k][k]), _triangle[k]);
            Vectors.AddScaled(probes, shares[k], (k < unknowns.Length ? unknowns[k] : _design.Numbers[k - unknowns.Length].Along).Probes);
        }

        return new Estimate(shares, coefficients, [.. probes, .. shares[unknowns.Length..]], misfit);
    }
}
