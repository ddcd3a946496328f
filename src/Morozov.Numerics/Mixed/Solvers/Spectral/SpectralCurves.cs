using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The curves of a panel of <see cref="SpectralPath"/>s. With d = (c − εa)/(μ + ε) and s = ε/(μ + ε), the modes add
/// Σ d(μd − 2c) = Σ μs²a² + 2s²ca − (s + s²)c²/ε to E². It is one thread's workspace.
/// </summary>
internal sealed class SpectralCurves
{
    private const int Width = Panel.Width;
    private readonly ReducedModel _model;
    private readonly SpectralPath _path;
    private readonly CurveSums _sums;
    private readonly double[] _dataByLane;
    private readonly double[] _dataSquares = new double[Width];
    private readonly double[] _pinnedErrors = new double[Width];
    private readonly Panel _data;
    private readonly Panel _exact;
    private readonly Panel _exactImage;
    private readonly Panel _fit;
    private readonly Panel _noise;
    private readonly Panel _cross;
    private readonly Panel _bias;
    private readonly Panel _imageBias;

    /// <summary>Only a prior that is the readings' mean gives each lane an a of its own.</summary>
    private bool _isBiasKnown;

    public SpectralCurves(ReducedModel model, SpectralPath path, double[] curve)
    {
        var modes = path.Values.Length;
        (_model, _path, _sums, _dataByLane) = (model, path, new CurveSums(path.Values, curve), new double[Width * modes]);
        (_data, _exact, _exactImage) = (new Panel(modes), new Panel(modes), new Panel(modes));
        (_fit, _noise, _cross) = (new Panel(curve.Length), new Panel(curve.Length), new Panel(curve.Length));
        (_bias, _imageBias) = (new Panel(curve.Length), new Panel(curve.Length));
        _exact.Broadcast(path.Exact);
    }

    /// <summary>Takes the replicate that the path has started.</summary>
    public void Take(int lane)
    {
        _path.Data.CopyTo(_dataByLane.AsSpan(lane * _data.Rows));
        (_dataSquares[lane], _pinnedErrors[lane]) = (_path.DataSquared, _path.PinnedError);
        if (_model.PriorSlope is not null)
            _exact.SetLane(lane, _path.Exact);
    }

    /// <summary>Writes the curves of some lanes into consecutive slots. Returns a bit for each in which a square has cancelled.</summary>
    [MethodImpl(Vectors.Hot)]
    public int Write(int firstLane, int count, ResultSlots results, int firstSlot)
    {
        Sum();
        var rejected = 0;
        for (int place = 0, lane = firstLane; place < count; place++, lane++)
        {
            Span<double> discrepancies = results.Discrepancies(firstSlot + place), errors = results.Errors(firstSlot + place);
            var isAccurate = true;
            for (var i = 0; i < discrepancies.Length; i++)
            {
                var (epsilon, noise, cross, bias) = (_sums.Epsilons[i], _noise[i, lane], _cross[i, lane], _bias[i, lane]);
                var squared = _dataSquares[lane] + _imageBias[i, lane] + (2 * cross) - ((_fit[i, lane] + noise) / epsilon);
                isAccurate &= squared >= SpectralPath.LeastShare * _dataSquares[lane];
                discrepancies[i] = Math.Sqrt(squared > 0 ? squared : 0);
                if (_model.ErrorForm is not null)
                    continue;
                var error = _pinnedErrors[lane] + CurveSums.Error(epsilon, noise, cross, bias);
                isAccurate &= error >= SpectralPath.LeastShare * bias;
                errors[i] = Math.Sqrt(error > 0 ? error : 0);
            }

            rejected |= isAccurate ? 0 : 1 << place;
        }

        return rejected;
    }

    private void Sum()
    {
        Transposition.ToLanes(_dataByLane, _data.Rows, _data.Values);
        _sums.Damped(_data, _data, _fit);
        _sums.TwiceDamped(_data, _data, _noise);
        _sums.TwiceDamped(_data, _exact, _cross);
        if (_isBiasKnown)
            return;
        _exactImage.Broadcast(_path.Values);
        Vectors.Multiply(_exactImage.Values, _exact.Values);
        _sums.TwiceDamped(_exact, _exact, _bias);
        _sums.TwiceDamped(_exactImage, _exact, _imageBias);
        _isBiasKnown = _model.PriorSlope is null;
    }
}
