using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Equations;

/// <summary>
/// The forward solve of H(u)′ + R(u) = ℓ, or of R(u) = ℓ, for one forcing: the <see cref="Stepper"/>'s scheme, on the heat H, which it
/// conserves. Each stage is solved by a simplified Newton's method, whose matrix is factorised again once that costs less than it saves.
/// It is one march's workspace.
/// </summary>
/// <param name="form">H and R.</param>
/// <param name="imposed">The nodes at which u is given.</param>
/// <param name="time">The steps; null for a steady equation.</param>
/// <param name="tolerance">Each stage is solved to this share of the range of u.</param>
/// <param name="cancellation">Stops the march.</param>
internal sealed class NewtonStepper(WeakForm form, int[] imposed, TimeGrid? time, double tolerance, CancellationToken cancellation)
{
    private const int MostIterations = 80, UsualIterations = 2;

    /// <summary>A correction above this share of the last one calls for a new matrix at once.</summary>
    private const double SlowRate = 0.5;

    private readonly StateTerm[] _heats = Array.FindAll(form.Terms, term => term.Kind == TermKind.Heat);
    private readonly StateTerm[] _flows = Array.FindAll(form.Terms, term => term.Kind != TermKind.Heat);
    private readonly double _weight = time is null ? 1 : Stepper.Gamma * time.Step / 2;
    private DirichletSystem? _system;
    private double _rate = SlowRate;

    /// <summary>The iterations beyond the usual ones since the last factorisation.</summary>
    private int _wasted;

    /// <summary>Gives u at each level in turn.</summary>
    /// <param name="start">u at t = 0; in a steady problem, where the iteration starts.</param>
    /// <param name="forcingAt">Asked for times that never fall.</param>
    /// <exception cref="DivergedException">A stage has no solution that the iteration finds.</exception>
    public IEnumerable<double[]> March(double[] start, Func<double, Forcing> forcingAt)
    {
        var (u, before, forcing) = (start, start, forcingAt(0));
        yield return time is null ? Solve(u, u, new double[u.Length], 0, forcing).U : u;

        // −w(R − ℓ) at a step's start, which each stage knows of the next from its own balance.
        var pending = time is null ? [] : Vectors.Mix(-1, Flow(u, 0, forcing, new double[u.Length]), 0, u);
        for (var step = 0; step < (time?.Steps ?? 0); step++)
        {
            var (middle, end) = (time!.Step * (step + Stepper.Gamma), time.Step * (step + 1));
            var (stage, first) = Solve(u, Vectors.Mix(1 + Stepper.Gamma, u, -Stepper.Gamma, before), pending, middle, forcingAt(middle));
            Vectors.Scale(first, Stepper.History - 1, first);
            before = u;
            (u, pending) = Solve(stage, Vectors.Mix(1 / Stepper.Gamma, stage, 1 - (1 / Stepper.Gamma), u), first, end, forcingAt(end));
            Vectors.AddScaled(pending, -1, first);
            yield return u;
        }
    }

    /// <summary>Adds w(R(u) − ℓ).</summary>
    private double[] Flow(double[] u, double at, Forcing forcing, double[] sum)
    {
        Vectors.AddScaled(sum, _weight, form.Matrix.Times(u));
        Vectors.AddScaled(sum, -_weight, forcing.Load);
        Array.ForEach(_flows, term => term.Add(u, at, _weight, sum));
        return sum;
    }

    /// <summary>The u with H(u) − H(from) + w(R(u) − ℓ) = carried, and that gain of heat.</summary>
    private (double[] U, double[] Heat) Solve(double[] from, double[] guess, double[] carried, double at, Forcing forcing)
    {
        var (u, laws, last) = (guess.ToArray(), Array.ConvertAll(_heats, term => term.Law(from, 0)), double.PositiveInfinity);
        Array.ForEach(imposed, node => u[node] = forcing.Values?[node] ?? 0);
        var change = Vectors.Mix(1, u, -1, from);
        Array.ForEach(imposed, node => change[node] = 0);
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var isFresh = _system is null;
            double[] residual;
            try
            {
                residual = Flow(u, at, forcing, Vectors.Mix(1, Heat(), -1, carried));
                (_system ??= Factorise(u, at)).Solve(residual);
            }
            catch (DivergedException) when (iteration < MostIterations / 4)
            {
                // A law makes no sense this far out, so half of the last change is taken back.
                Vectors.Scale(change, 0.5, change);
                Vectors.AddScaled(u, -1, change);
                continue;
            }

            var size = Vectors.Extremes(residual) is var (low, high) ? Math.Max(-low, high) : 0;
            _rate = iteration == 1 ? _rate : size / last;
            if (!isFresh && iteration > 1 && !(_rate < SlowRate))
            {
                // An old matrix may send u far off, so its correction is not taken.
                (_system, _wasted) = (null, 0);
                continue;
            }

            Vectors.Scale(change, -1, residual);
            Vectors.AddScaled(u, 1, change);
            var (least, most) = Vectors.Extremes(u);

            // The error that is left is a geometric series, whose ratio the first iteration takes from the last stage.
            if (size * Math.Clamp(2 * _rate, 0.01, 1) <= tolerance * (most - least + (1e-2 * Math.Abs(most))))
                return (u, Heat());
            _wasted += iteration >= UsualIterations ? 1 : 0;
            if (_wasted > 20 + Math.Sqrt(u.Length))
                (_system, _wasted) = (null, 0);
            last = size;
        }

        throw new DivergedException(time is null
            ? "The steady equation has no solution that Newton's method finds."
            : FormattableString.Invariant(
                $"Newton's method finds no step to t = {at:G6}. A property may change too sharply: use more time.steps."));

        double[] Heat()
        {
            var heat = time is null ? new double[u.Length] : form.Storage.Times(Vectors.Mix(1, u, -1, from));
            for (var i = 0; i < _heats.Length; i++)
                _heats[i].AddHeat(from, laws[i], u, heat);
            return heat;
        }
    }

    private DirichletSystem Factorise(double[] u, double at)
    {
        var linear = form.Linearised(u, at, isExact: false);
        try
        {
            return new DirichletSystem(
                form.Space, time is null ? linear.Matrix : linear.Storage.Plus(linear.Matrix, _weight), imposed, cancellation);
        }
        catch (InputException)
        {
            throw new DivergedException(FormattableString.Invariant($"Newton's method reaches u = {u.MaxBy(Math.Abs):G4}, ")
                + "where the heat that leaves no longer changes with u. The boundaries may not be able to carry off what enters.");
        }
    }
}
