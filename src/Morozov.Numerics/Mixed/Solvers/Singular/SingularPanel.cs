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
    private readonly Panel _data;
    private readonly Panel _weighted;
    private readonly Shared _shared;

    // Those that CurveSums makes the error of.
    private readonly Panel _noise;
    private readonly Panel _cross;

    /// <summary>Shared with the siblings, unless a mean moves the exact solution from lane to lane.</summary>
    private readonly ExactLanes _exact;

    /// <param name="inversion">The problem.</param>
    /// <param name="sibling">Another panel of this thread and problem, with which to share what no realisation changes.</param>
    /// <param name="cancellation">Stops the decomposition.</param>
    public SingularPanel(Inversion inversion, SingularPanel? sibling, CancellationToken cancellation)
    {
        (_inversion, _forward) = (inversion, inversion.Forward);
        System = ((AssembledOperator)_forward).Singular(inversion.Projector, cancellation);
        var (modes, points) = (System.Count, inversion.Curve.Length);
        (_data, Data) = (new Panel(_forward.DataSize), new Panel(modes));
        _weighted = sibling?._weighted == sibling?._data && _forward.DataGram.Assemble().IsIdentity ? _data : new Panel(_forward.DataSize);
        _shared = sibling?._shared ?? new Shared(
            new CurveSums(Array.ConvertAll(System.Values, sigma => sigma * sigma), inversion.Curve), new Panel(modes),
            new double[Math.Max(_forward.DataSize, _forward.Size)]);
        _exact = sibling is not null && !DoesExactMove ? sibling._exact : new ExactLanes(HasExact ? _forward.Size : 0, modes, points);
        (Residuals, _noise, _cross) = (new Panel(points), new Panel(points), new Panel(points));
    }

    public SingularSystem System { get; }

    /// <summary>(p, g) of the data that the origin and the lift leave.</summary>
    public Panel Data { get; }

    /// <summary>(q, e) of the exact solution, less the origin and the lift.</summary>
    public Panel Exact => _exact.Coefficients;

    /// <summary>The squared norms of those data.</summary>
    public double[] DataSquares { get; } = new double[Panel.Width];

    /// <summary>The same of their part outside the p.</summary>
    public double[] DataOutside { get; } = new double[Panel.Width];

    /// <summary>The same of the exact solution's part outside the q.</summary>
    public double[] ExactOutside => _exact.Outside;

    /// <summary>At each ε of the curve, the squared residual on the p.</summary>
    public Panel Residuals { get; }

    public bool DoesExactMove => _inversion.Projector.Rank > 0 || _inversion.Clean.Origin?.Slope is not null;

    private bool HasExact => _inversion.Clean.Exact is not null;

    /// <summary>Analyses the lanes that were set, in several panels of one system.</summary>
    public static void Analyse(params SingularPanel[] panels)
    {
        foreach (var panel in panels)
        {
            if (panel._weighted != panel._data)
                panel._forward.DataGram.Multiply(panel._data, panel._weighted);
            panel._data.Dots(panel._weighted, panel.DataSquares);
        }

        panels[0].System.Left.Dots(Array.ConvertAll(panels, panel => (panel._weighted, panel.Data)));
    }

    /// <summary>At one ε of the curve, the squared error on the q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Error(int point, int lane) =>
        Math.Max(0, CurveSums.Error(_shared.Sums.Epsilons[point], _noise[point, lane], _cross[point, lane], _exact.Bias[point, lane]));

    /// <summary>Takes a realisation into a lane, and writes the least-norm solution of its constraints.</summary>
    public void Set(int lane, Realisation realisation, double[] lift)
    {
        var remainder = _shared.Vector.AsSpan(0, _forward.DataSize);
        _inversion.Projector.Lift(realisation.Data, lift, remainder);
        _data.SetLane(lane, remainder);
        if (!HasExact || _exact.IsKnown)
            return;
        var exact = _shared.Vector.AsSpan(0, _forward.Size);
        Vectors.Mix(exact, 1, realisation.Exact, -1, lift);
        if (DoesExactMove)
            _exact.Fields.SetLane(lane, exact);
        else
            _exact.Fields.Broadcast(exact);
    }

    /// <summary>
    /// Takes the exact solution's data plus noise into all lanes, and writes their integrals. It is for a problem with no equation,
    /// origin or constraint.
    /// </summary>
    public void Set(Panel noise, Span<double> integrals)
    {
        _data.Broadcast(_inversion.Clean.Data);
        Vectors.AddScaled(_data.Values, 1, noise.Values);
        integrals[..Panel.Width].Clear();
        Kernels.MultiplyAdd(_forward.ObservedWeights, 1, _data.Rows, _data.Values, integrals);
        if (!_exact.IsKnown)
            _exact.Fields.Broadcast(_inversion.Clean.Exact);
    }

    /// <summary>Follows <see cref="Analyse"/>: finds what lies outside the system, and the curves.</summary>
    public void Complete()
    {
        if (System.Count < _forward.DataSize)
            Outside(_data, _weighted, _forward.DataGram, System.Left, Data, DataOutside);
        _shared.Sums.TwiceDamped(Data, Data, Residuals);
        if (!HasExact)
            return;
        if (!_exact.IsKnown)
        {
            _forward.V.Multiply(_exact.Fields, _exact.Loads);
            System.Right.Dots(_exact.Loads, System.Count, Exact);
            if (System.Count < _forward.Size)
                Outside(_exact.Fields, _exact.Loads, _forward.V, System.Right, Exact, ExactOutside);
            _shared.Sums.TwiceDamped(Exact, Exact, _exact.Bias);
            _exact.IsKnown = !DoesExactMove;
        }

        FindPulls();
        _shared.Sums.TwiceDamped(_shared.Pulls, _shared.Pulls, _noise);
        _shared.Sums.TwiceDamped(_shared.Pulls, Exact, _cross);
    }

    /// <summary>Overwrites the vectors, and their products with the Gram matrix.</summary>
    private static void Outside(Panel vectors, Panel weighted, LinearMap gram, VectorSet basis, Panel coefficients, double[] outside)
    {
        Vectors.Scale(vectors.Values, -1, vectors.Values);
        basis.AddCombination(coefficients, basis.Count, vectors);
        if (weighted != vectors)
            gram.Multiply(vectors, weighted);
        vectors.Dots(weighted, outside);
    }

    /// <summary>The coefficients c = σ(β − σa) of A*(g − Ae).</summary>
    [MethodImpl(Vectors.Hot)]
    private unsafe void FindPulls()
    {
        fixed (double* values = System.Values, data = Data.Values, exact = Exact.Values, pulls = _shared.Pulls.Values)
        {
            for (nint at = 0, end = Data.Values.Length; at < end; at += Panel.Half)
            {
                var sigma = Vector512.Create(values[at / Panel.Width]);
                (sigma * (Vector512.Load(data + at) - (sigma * Vector512.Load(exact + at)))).Store(pulls + at);
            }
        }
    }

    private sealed record Shared(CurveSums Sums, Panel Pulls, double[] Vector);

    private sealed class ExactLanes(int size, int modes, int points)
    {
        public Panel Fields { get; } = new(size);

        public Panel Loads { get; } = new(size);

        public Panel Coefficients { get; } = new(modes);

        public Panel Bias { get; } = new(points);

        public double[] Outside { get; } = new double[Panel.Width];

        /// <summary>Whether the lanes are alike and done.</summary>
        public bool IsKnown { get; set; }
    }
}
