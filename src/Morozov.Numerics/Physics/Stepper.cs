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

    /// <summary>Several in the <see cref="Lanes"/> of one.</summary>
    public static Forcing Join(Forcing[] all) => new(
        Lanes.Join(Array.ConvertAll(all, one => one.Load)),
        Array.TrueForAll(all, one => one.Values is null)
            ? null
            : Lanes.Join(Array.ConvertAll(all, one => one.Values ?? new double[one.Load.Length])));
}

/// <summary>
/// The forward solve of Mu′ + Au = ℓ, or of Au = ℓ, for the forcings in some <see cref="Lanes"/>, from any number of threads. Time
/// is stepped by TR-BDF2, which is of second order, in fluxes too, and damps a jump at t = 0 where Crank-Nicolson's scheme would ring.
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

    /// <summary>
    /// A forcing that is linear between its values at the levels, for a caller that goes forward in time. Each answer overwrites the last.
    /// </summary>
    public static Func<double, Forcing> Between(TimeGrid? levels, Func<int, Forcing> atLevel)
    {
        if (levels is null)
            return _ => atLevel(0);
        var (held, earlier, later) = (0, atLevel(0), atLevel(1));
        var between = earlier.Plus(later);
        return time =>
        {
            for (; held + 1 < Math.Min((time / levels.Step) - 1e-9, levels.Steps); held++)
                (earlier, later) = (later, atLevel(held + 2));
            var share = (time / levels.Step) - held;
            Vectors.Mix(between.Load, 1 - share, earlier.Load, share, later.Load);
            Vectors.Mix(between.Values, 1 - share, earlier.Values, share, later.Values);
            return between;
        };
    }

    /// <summary>Gives u at each level in turn, in an array that the next level overwrites.</summary>
    /// <param name="start">u at t = 0; ignored in a steady problem.</param>
    /// <param name="forcingAt">Asked for times that never fall.</param>
    /// <param name="cancellation">Stops the march.</param>
    public IEnumerable<double[]> March(double[] start, Func<double, Forcing> forcingAt, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var forcing = forcingAt(0);
        double[] u = [.. _time is null ? forcing.Load : start], stage = new double[_time is null ? 0 : u.Length];
        if (_time is null)
            System.Solve(u, forcing.Values);
        yield return u;
        for (var step = 0; step < (_time?.Steps ?? 0) * _substeps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double TimeAt(double share) => _time!.End * (step + share) / (_time.Steps * _substeps);
            Vectors.Scale(stage, _weight, forcing.Load);
            forcing = forcingAt(TimeAt(Gamma));
            Vectors.AddScaled(stage, _weight, forcing.Load);
            Lanes.AddProduct(stage, _explicitHalf!, u);
            System.Solve(stage, forcing.Values);

            Vectors.Mix(stage, History, stage, 1 - History, u);
            forcing = forcingAt(TimeAt(1));
            Vectors.Scale(u, _weight, forcing.Load);
            Lanes.AddProduct(u, _storage, stage);
            System.Solve(u, forcing.Values);
            if ((step + 1) % _substeps == 0)
                yield return u;
        }
    }
}
