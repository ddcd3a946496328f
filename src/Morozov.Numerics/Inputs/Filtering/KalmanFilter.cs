using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The Cholesky factor L of K + I, where K is the taps' prior covariance over σ², in time linear in the steps. Kalman's filter takes the
/// taps one by one: with P the state's covariance so far, a tap h has the variance s = 1 + hᵀPh and the gain k = Ph/√s, and P loses kkᵀ.
/// None of it depends on the data.
/// </summary>
internal sealed class KalmanFilter
{
    /// <summary>So many taps of a step share their products with a whole matrix.</summary>
    private const int Block = 32;

    /// <summary>No tap damps what rounding leaves unsymmetric in P, so it is removed after every so many steps.</summary>
    private const int SymmetrySteps = 8;

    private readonly ReadingDesign _design;

    /// <summary>Tap after tap, with no padding, since a long record has many and a wall's state is short.</summary>
    private readonly double[] _gains;

    /// <summary>1/√s.</summary>
    private readonly double[] _scales;

    private KalmanFilter(ReadingDesign design, StateModel model) =>
        (_design, Model, _gains, _scales) =
        (design, model, HugePages.Array<double>(design.Taps.Count * model.Size, isCleared: false), new double[design.Taps.Count]);

    public StateModel Model { get; }

    /// <summary>log det L.</summary>
    public double LogDeterminant => -_scales.Sum(Math.Log);

    public long Bytes => Model.Bytes + (8L * (_gains.Length + _scales.Length));

    private int Steps => _design.Responses.Steps;

    /// <summary>Null if rounding has swamped the noise.</summary>
    public static KalmanFilter? Of(ReadingDesign design, StateModel model, CancellationToken cancellation) =>
        new KalmanFilter(design, model) is var filter && filter.Run(null, cancellation) ? filter : null;

    /// <summary>The sum of K's diagonal.</summary>
    public static double PriorVariance(ReadingDesign design, StateModel model, CancellationToken cancellation)
    {
        var (covariance, work, sum) = (model.Covariance(), new DenseMatrix(model.Size, model.Size), 0.0);
        for (var step = 0; step < design.Responses.Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (step > 0)
                model.Propagate(step, covariance, work);
            for (var tap = design.Starts[step]; tap < design.Starts[step + 1]; tap++)
                sum += Vectors.Dot(model.Row(tap), covariance.Times(model.Row(tap)));
        }

        return sum;
    }

    /// <summary>L⁻¹y: each tap's surprise, given the earlier ones, in its own deviations.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] Whiten(double[] values)
    {
        var (surprises, state, work) = (new double[values.Length], new double[Model.Size], new double[Model.Size]);
        for (int step = 0, tap = 0; step < Steps; step++)
        {
            if (step > 0)
                Model.Advance(step, state, work);
            for (; tap < _design.Starts[step + 1]; tap++)
                Vectors.AddScaled(state, surprises[tap] = _scales[tap] * (values[tap] - Vectors.Dot(Model.Row(tap), state)), Gain(tap));
        }

        return surprises;
    }

    /// <summary>L⁻ᵀe.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] Unwhiten(double[] surprises)
    {
        var (weights, adjoint, work) = (new double[_scales.Length], new double[Model.Size], new double[Model.Size]);
        for (int step = Steps - 1, tap = _scales.Length - 1; step >= 0; step--)
        {
            for (; tap >= _design.Starts[step]; tap--)
                Vectors.AddScaled(adjoint, weights[tap] =
                    _scales[tap] * (surprises[tap] - Vectors.Dot(Gain(tap), adjoint)), Model.Row(tap));
            if (step > 0)
                Model.Retreat(step, adjoint, work);
        }

        return weights;
    }

    /// <summary>The diagonal of (K + I)⁻¹; and hᵀ(K + I)⁻¹h for the taps h of each entry of each step's noise.</summary>
    public (double[] Taps, double[] Noise) Diagonals(CancellationToken cancellation)
    {
        var width = Model.Size - Model.Next;
        var noise = new double[Steps * width];
        return (Smooth(null, Keep, cancellation), noise);

        void Keep(int step, DenseMatrix information)
        {
            for (var i = 0; i < width; i++)
                noise[(step * width) + i] = information[Model.Next + i, Model.Next + i];
        }
    }

    /// <summary>
    /// Each probe's variance given all taps, over σ²: cᵀPc − (Pc)ᵀN(Pc), with P after the taps of its step and N from the later ones.
    /// </summary>
    public double[] ProbeVariances(CancellationToken cancellation)
    {
        var probes = _design.Responses.Timetable.Probes;
        var (variances, spreads) = (new double[probes.Count], new DenseMatrix(probes.Count, Model.Size));
        new KalmanFilter(_design, Model).Run(Keep, cancellation);
        if (Steps > 1)
            Smooth(Lower, null, cancellation);
        return variances;

        void Keep(int step, DenseMatrix covariance)
        {
            foreach (var tap in probes.ByStep[step])
            {
                covariance.Times(Model.ProbeRow(tap)).CopyTo(spreads[tap]);
                variances[tap] = Vectors.Dot(spreads[tap], Model.ProbeRow(tap));
            }
        }

        void Lower(int step, DenseMatrix information)
        {
            foreach (var tap in probes.ByStep[step])
                variances[tap] -= Vectors.Dot(spreads[tap], information.Times(spreads[tap]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Gain(int tap) => _gains.AsSpan(tap * Model.Size, Model.Size);

    [MethodImpl(Vectors.Hot)]
    private bool Run(Action<int, DenseMatrix>? afterStep, CancellationToken cancellation)
    {
        var (covariance, work) = (Model.Covariance(), new DenseMatrix(Model.Size, Model.Size));
        DenseMatrix rows = new(Block, Model.Size), gains = new(Block, Model.Size);
        for (var step = 0; step < Steps; step++)
        {
            if (step > 0)
                Model.Propagate(step, covariance, work);
            if (step % SymmetrySteps == SymmetrySteps - 1)
                covariance.Symmetrise(work);
            for (var first = _design.Starts[step]; first < _design.Starts[step + 1]; first += Block)
            {
                cancellation.ThrowIfCancellationRequested();
                var count = Math.Min(Block, _design.Starts[step + 1] - first);
                for (var i = 0; i < count; i++)
                    Model.Row(first + i).CopyTo(rows[i]);
                gains.SetFirstRows(count, rows, covariance);
                for (var i = 0; i < count; i++)
                {
                    for (var j = 0; j < i; j++)
                        Vectors.AddScaled(gains[i], -Vectors.Dot(gains[j], rows[i]), gains[j]);
                    var variance = 1 + Vectors.Dot(gains[i], rows[i]);
                    if (!(variance > 0.9))
                        return false;
                    Vectors.Scale(gains[i], _scales[first + i] = 1 / Math.Sqrt(variance), gains[i]);
                    gains[i].CopyTo(Gain(first + i));
                    Vectors.Scale(rows[i], -1, gains[i]);
                }

                covariance.AddOuterProducts(count, rows, gains);
            }

            afterStep?.Invoke(step, covariance);
        }

        return true;
    }

    /// <summary>
    /// The smoother of Bryson and Frazier, backward. With g = k/√s and t = Ng, a tap's entry of the inverse is d = 1/s + gᵀt, and N
    /// gains huᵀ + uhᵀ, where u = dh/2 − t.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    private double[] Smooth(Action<int, DenseMatrix>? beforeStep, Action<int, DenseMatrix>? afterStep, CancellationToken cancellation)
    {
        var diagonal = new double[_scales.Length];
        DenseMatrix information = new(Model.Size, Model.Size), work = new(Model.Size, Model.Size);
        DenseMatrix rows = new(Block, Model.Size), gains = new(Block, Model.Size), pulls = new(Block, Model.Size);
        for (var step = Steps - 1; step >= 0; step--)
        {
            beforeStep?.Invoke(step, information);
            for (var last = _design.Starts[step + 1] - 1; last >= _design.Starts[step]; last -= Block)
            {
                cancellation.ThrowIfCancellationRequested();
                var count = Math.Min(Block, last + 1 - _design.Starts[step]);
                for (var i = 0; i < count; i++)
                {
                    Model.Row(last - i).CopyTo(rows[i]);
                    Vectors.Scale(gains[i], _scales[last - i], Gain(last - i));
                }

                pulls.SetFirstRows(count, gains, information);
                for (var i = 0; i < count; i++)
                {
                    for (var j = 0; j < i; j++)
                    {
                        Vectors.AddScaled(pulls[i], Vectors.Dot(pulls[j], gains[i]), rows[j]);
                        Vectors.AddScaled(pulls[i], Vectors.Dot(rows[j], gains[i]), pulls[j]);
                    }

                    diagonal[last - i] = (_scales[last - i] * _scales[last - i]) + Vectors.Dot(gains[i], pulls[i]);
                    Vectors.Mix(pulls[i], -1, pulls[i], diagonal[last - i] / 2, rows[i]);
                }

                information.AddOuterProducts(count, rows, pulls);
                information.AddOuterProducts(count, pulls, rows);
            }

            afterStep?.Invoke(step, information);
            if (step > 0)
                Model.Propagate(step, information, work, isBack: true);
        }

        return diagonal;
    }
}
