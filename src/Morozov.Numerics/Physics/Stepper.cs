using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Equations;

/// <summary>What drives an equation at one time.</summary>
/// <param name="Load">ℓ(φᵢ) for each node.</param>
/// <param name="Values">u at the nodes where it is imposed, and 0 at the others; null if it is 0 at all.</param>
internal readonly record struct Forcing(double[] Load, double[]? Values)
{
    /// <summary>Plus a multiple of another with the same imposed nodes.</summary>
    public Forcing Plus(Forcing other, double factor = 1) =>
        new(Vectors.Mix(1, Load, factor, other.Load), Values is null ? null : Vectors.Mix(1, Values, factor, other.Values));
}

/// <summary>
/// The forward solve of Mu′ + Au = ℓ, or of Au = ℓ, for any number of forcings and from any number of threads. Time is stepped by
/// TR-BDF2, which is of second order, in fluxes too, and damps a jump at t = 0 where Crank-Nicolson's scheme would ring.
/// </summary>
internal sealed class Stepper
{
    /// <summary>The trapezoidal stage covers this share of a step, which gives both stages the matrix M + ½γΔt A.</summary>
    public static readonly double Gamma = 2 - Math.Sqrt(2);

    /// <summary>The second stage starts from this much of the first one's end, and the rest of its start.</summary>
    public static readonly double History = 1 / (Gamma * (2 - Gamma));

    private readonly TimeGrid? _time;
    private readonly int _substeps;
    private readonly double _weight;
    private readonly SparseMatrix _storage;
    private readonly SparseMatrix? _explicitHalf;

    /// <param name="form">M and A.</param>
    /// <param name="imposed">The nodes at which u is given.</param>
    /// <param name="time">The levels at which u is wanted; null for a steady equation.</param>
    /// <param name="substeps">The steps from one level to the next.</param>
    /// <param name="cancellation">Stops the factorisation.</param>
    public Stepper(WeakForm form, int[] imposed, TimeGrid? time, int substeps, CancellationToken cancellation)
    {
        (_time, _substeps, _storage, _weight) = (time, substeps, form.Storage, Gamma * (time?.Step ?? 0) / (2 * substeps));
        System = new DirichletSystem(form.Space, time is null ? form.Matrix : _storage.Plus(form.Matrix, _weight), imposed, cancellation);
        _explicitHalf = time is null ? null : _storage.Plus(form.Matrix, -_weight);
    }

    /// <summary>The matrix of each solve, which is A in a steady problem.</summary>
    public DirichletSystem System { get; }

    /// <summary>Forcings that are linear between their values at the levels, for a caller that goes forward in time.</summary>
    public static Func<double, Forcing[]> Between(TimeGrid? levels, Func<int, Forcing[]> atLevel)
    {
        if (levels is null)
            return _ => atLevel(0);
        var (held, earlier, later) = (0, atLevel(0), atLevel(1));
        return time =>
        {
            for (; held + 1 < Math.Min((time / levels.Step) - 1e-9, levels.Steps); held++)
                (earlier, later) = (later, atLevel(held + 2));
            var (share, between) = ((time / levels.Step) - held, new Forcing[earlier.Length]);
            double[]? Mix(double[]? first, double[]? second) => first is null ? null : Vectors.Mix(1 - share, first, share, second);
            for (var i = 0; i < between.Length; i++)
                between[i] = new Forcing(Mix(earlier[i].Load, later[i].Load)!, Mix(earlier[i].Values, later[i].Values));
            return between;
        };
    }

    /// <summary>
    /// Gives u at each level in turn, with one vector for each forcing. The vectors are the caller's, but must not be changed.
    /// </summary>
    /// <param name="start">u at t = 0; ignored in a steady problem.</param>
    /// <param name="forcingAt">Asked for times that never fall.</param>
    /// <param name="cancellation">Stops the march.</param>
    public IEnumerable<double[][]> March(double[][] start, Func<double, Forcing[]> forcingAt, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (u, forcing) = (start, forcingAt(0));
        yield return _time is null ? Stage(Array.ConvertAll(forcing, one => new double[one.Load.Length]), 1, forcing) : u;
        for (var step = 0; step < (_time?.Steps ?? 0) * _substeps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double TimeAt(double share) => _time!.End * (step + share) / (_time.Steps * _substeps);
            var trapezoid = Array.ConvertAll(u, one => _explicitHalf!.Times(one));
            for (var i = 0; i < u.Length; i++)
                Vectors.AddScaled(trapezoid[i], _weight, forcing[i].Load);
            var stage = Stage(trapezoid, _weight, forcingAt(TimeAt(Gamma)));
            for (var i = 0; i < u.Length; i++)
                stage[i] = _storage.Times(Vectors.Mix(History, stage[i], 1 - History, u[i]));
            u = Stage(stage, _weight, forcing = forcingAt(TimeAt(1)));
            if ((step + 1) % _substeps == 0)
                yield return u;
        }
    }

    private double[][] Stage(double[][] loads, double weight, Forcing[] forcing)
    {
        for (var i = 0; i < loads.Length; i++)
            Vectors.AddScaled(loads[i], weight, forcing[i].Load);
        System.Solve(loads, i => forcing[i].Values);
        return loads;
    }
}
