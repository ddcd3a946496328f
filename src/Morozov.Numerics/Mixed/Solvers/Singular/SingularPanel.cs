using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The coefficients in a singular system of a panel of realisations, one in each lane. What lies outside the system is formed entry
/// by entry, as a difference of squares would cancel where the noise is small. It is one thread's workspace.
/// </summary>
internal sealed class SingularPanel
{
    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly double[] _remainder;
    private readonly double[] _exact;
    private readonly double[] _filters;
    private readonly Panel _data;
    private readonly Panel _weighted;
    private readonly Panel _exacts;
    private readonly Panel _loads;

    /// <summary>Whether the lanes of the exact solution are alike and done: only a mean, of the prior or the projector, moves it.</summary>
    private bool _isExactKnown;

    public SingularPanel(Inversion inversion, CancellationToken cancellation)
    {
        (_inversion, _forward) = (inversion, inversion.Forward);
        System = ((AssembledOperator)_forward).Singular(inversion.Projector, cancellation);
        (_remainder, _data, _weighted) = (new double[_forward.DataSize], new Panel(_forward.DataSize), new Panel(_forward.DataSize));
        var size = inversion.Clean.Exact is null ? 0 : _forward.Size;
        (_exact, _exacts, _loads) = (new double[size], new Panel(size), new Panel(size));
        (Data, Exact, _filters) = (new Panel(System.Count), new Panel(System.Count), new double[System.Count]);
        (Residuals, Errors) = (new Panel(inversion.Curve.Length), new Panel(inversion.Curve.Length));
    }

    public SingularSystem System { get; }

    /// <summary>(p, g) of the data that the origin and the lift leave.</summary>
    public Panel Data { get; }

    /// <summary>(q, e) of the exact solution, less the origin and the lift.</summary>
    public Panel Exact { get; }

    /// <summary>The squared norms of those data.</summary>
    public double[] DataSquares { get; } = new double[Panel.Width];

    /// <summary>The same of their part outside the p.</summary>
    public double[] DataOutside { get; } = new double[Panel.Width];

    /// <summary>The same of the exact solution's part outside the q.</summary>
    public double[] ExactOutside { get; } = new double[Panel.Width];

    /// <summary>At each ε of the curve, the squared residual on the p.</summary>
    public Panel Residuals { get; }

    /// <summary>Likewise, the squared error on the q.</summary>
    public Panel Errors { get; }

    private bool DoesExactMove => _inversion.Projector.Rank > 0 || _inversion.Clean.Origin?.Slope is not null;

    /// <summary>Takes a realisation into a lane, and writes the least-norm solution of its constraints.</summary>
    public void Set(int lane, Realisation realisation, double[] lift)
    {
        _inversion.Projector.Lift(realisation.Data, lift, _remainder);
        _data.SetLane(lane, _remainder);
        if (realisation.Exact is null || _isExactKnown)
            return;
        realisation.Exact.CopyTo(_exact, 0);
        Vectors.AddScaled(_exact, -1, lift);
        if (DoesExactMove)
            _exacts.SetLane(lane, _exact);
        else
            _exacts.Broadcast(_exact);
    }

    /// <summary>Analyses the lanes that were set, in several panels of one system.</summary>
    public static void Analyse(params SingularPanel[] panels)
    {
        foreach (var panel in panels)
        {
            panel._forward.DataGram.Multiply(panel._data, panel._weighted);
            panel._data.Dots(panel._weighted, panel.DataSquares);
        }

        panels[0].System.Left.Dots(Array.ConvertAll(panels, panel => (panel._weighted, panel.Data)));
        foreach (var panel in panels)
        {
            panel.AnalyseRest(panels[0]);
            panel.SumCurves();
        }
    }

    private void AnalyseRest(SingularPanel first)
    {
        if (System.Count < _forward.DataSize)
            Outside(_data, _weighted, _forward.DataGram, System.Left, Data, DataOutside);
        if (_exact.Length == 0 || _isExactKnown)
            return;
        if (first._isExactKnown)
        {
            first.Exact.Values.CopyTo(Exact.Values);
            first.ExactOutside.CopyTo(ExactOutside, 0);
        }
        else
        {
            _forward.V.Multiply(_exacts, _loads);
            System.Right.Dots(_loads, System.Count, Exact);
            if (System.Count < _forward.Size)
                Outside(_exacts, _loads, _forward.V, System.Right, Exact, ExactOutside);
        }

        _isExactKnown = !DoesExactMove;
    }

    /// <summary>Each filter serves all lanes, so its division costs next to nothing.</summary>
    [MethodImpl(Vectors.Hot)]
    private unsafe void SumCurves()
    {
        const int Half = Panel.Width / 2;
        fixed (double* values = System.Values, filters = _filters, data = Data.Values, exact = Exact.Values)
        {
            for (var i = 0; i < Residuals.Rows; i++)
            {
                var epsilon = _inversion.Curve[i];
                System.Filters(epsilon, _filters);
                Vector512<double> lowResidual = default, highResidual = default, lowError = default, highError = default;
                for (int j = 0, at = 0; j < _filters.Length; j++, at += Panel.Width)
                {
                    Vector512<double> filter = Vector512.Create(filters[j]), sigma = Vector512.Create(-values[j]);
                    Vector512<double> low = filter * Vector512.Load(data + at), high = filter * Vector512.Load(data + at + Half);
                    lowResidual = Vector512.MultiplyAddEstimate(low, low, lowResidual);
                    highResidual = Vector512.MultiplyAddEstimate(high, high, highResidual);
                    low = Vector512.MultiplyAddEstimate(sigma, low, Vector512.Load(exact + at));
                    high = Vector512.MultiplyAddEstimate(sigma, high, Vector512.Load(exact + at + Half));
                    lowError = Vector512.MultiplyAddEstimate(low, low, lowError);
                    highError = Vector512.MultiplyAddEstimate(high, high, highError);
                }

                (lowResidual * (epsilon * epsilon)).StoreUnsafe(ref Residuals[i, 0]);
                (highResidual * (epsilon * epsilon)).StoreUnsafe(ref Residuals[i, Half]);
                lowError.StoreUnsafe(ref Errors[i, 0]);
                highError.StoreUnsafe(ref Errors[i, Half]);
            }
        }
    }

    /// <summary>Overwrites the vectors, and their products with the Gram matrix.</summary>
    private static void Outside(Panel vectors, Panel weighted, LinearMap gram, VectorSet basis, Panel coefficients, double[] outside)
    {
        Vectors.Scale(vectors.Values, -1, vectors.Values);
        basis.AddCombination(coefficients, basis.Count, vectors);
        gram.Multiply(vectors, weighted);
        vectors.Dots(weighted, outside);
    }
}
