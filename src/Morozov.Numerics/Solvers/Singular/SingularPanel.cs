using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Solvers;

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
        (Data, Exact) = (new Panel(System.Count), new Panel(System.Count));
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

    public void Analyse()
    {
        _forward.DataGram.Multiply(_data, _weighted);
        _data.Dots(_weighted, DataSquares);
        System.Left.Dots(_weighted, System.Count, Data);
        if (System.Count < _forward.DataSize)
            Outside(_data, _weighted, _forward.DataGram, System.Left, Data, DataOutside);
        if (_exact.Length == 0 || _isExactKnown)
            return;
        _forward.V.Multiply(_exacts, _loads);
        System.Right.Dots(_loads, System.Count, Exact);
        Outside(_exacts, _loads, _forward.V, System.Right, Exact, ExactOutside);
        _isExactKnown = !DoesExactMove;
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
