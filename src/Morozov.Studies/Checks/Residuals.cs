using Morozov.Studies.Formulas;

namespace Morozov.Studies.Checks;

/// <summary>Whether a formula meets the problem's equations, judged by fourth-order finite differences.</summary>
internal static class Residuals
{
    /// <summary>The step, as a share of the domain's width or of the time interval.</summary>
    private const double Step = 2e-4;

    /// <summary>The rounding error of a difference's numerator relative to the value, with a wide margin.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Tests ∂u/∂t − Δu = s, or −Δu = s if there is no end time.</summary>
    public static bool MeetsEquation(Formula u, Formula? source, Probes probes, double? endTime)
    {
        var (h, dt) = (Step * probes.Width, Step * (endTime ?? 1));
        var balance = new Balance();
        foreach (var t in TimesInside(endTime))
        {
            foreach (var (x, y) in probes.Inside)
            {
                var uxx = Second(offset => u.Evaluate(x + offset, y, t), h);
                var uyy = Second(offset => u.Evaluate(x, y + offset, t), h);
                var ut = u.UsesTime ? First(offset => u.Evaluate(x, y, t + offset), dt) : 0;
                var s = source?.Evaluate(x, y, t) ?? 0;

                // Far from the origin, the rounding of x + offset counts as well as that of the value.
                var size = Math.Abs(u.Evaluate(x, y, t)) + (Slope(u, x, y, t, h) * (Math.Abs(x) + Math.Abs(y)));
                var rounding = Rounding * size * ((1 / (h * h)) + (u.UsesTime ? 1 / dt : 0));
                balance.Add(ut - uxx - uyy - s, Math.Abs(ut) + Math.Abs(uxx) + Math.Abs(uyy) + Math.Abs(s), rounding);
            }
        }

        // Loose enough for a constant typed to four digits, such as 19.74 for 2π².
        return balance.HoldsTo(1e-3);
    }

    /// <summary>Tests ∂u/∂ν = flux on the observed boundary.</summary>
    public static bool MeetsFlux(Formula u, Formula? flux, Probes probes)
    {
        var h = Step * probes.Width;
        var balance = new Balance();
        foreach (var ((x, y), normal) in probes.Observed)
        {
            var derivative = First(offset => u.Evaluate(x + (offset * normal.X), y + (offset * normal.Y), 0), h);
            var given = flux?.Evaluate(x, y, 0) ?? 0;
            var size = Math.Abs(u.Evaluate(x, y, 0)) + Math.Abs(u.Evaluate(x + (h * normal.X), y + (h * normal.Y), 0)) / Step;
            balance.Add(derivative - given, Slope(u, x, y, 0, h) + Math.Abs(given), Rounding * size / h);
        }

        // A polygon's edges only approximate a curved boundary.
        return balance.HoldsTo(1e-2);
    }

    private static double[] TimesInside(double? endTime) => endTime is { } end ? [0.05 * end, 0.43 * end, 0.91 * end] : [0];

    private static double Slope(Formula u, double x, double y, double t, double h) =>
        double.Hypot(First(offset => u.Evaluate(x + offset, y, t), h), First(offset => u.Evaluate(x, y + offset, t), h));

    private static double First(Func<double, double> f, double h) => ((8 * (f(h) - f(-h))) - (f(2 * h) - f(-2 * h))) / (12 * h);

    private static double Second(Func<double, double> f, double h) =>
        ((16 * (f(h) + f(-h))) - (f(2 * h) + f(-2 * h)) - (30 * f(0))) / (12 * h * h);

    /// <summary>Sums an equation's residuals beside the size of its terms.</summary>
    private sealed class Balance
    {
        private double _residuals, _terms;

        public void Add(double residual, double size, double rounding)
        {
            // A difference may step outside the domain, where the formula need not exist.
            if (!double.IsFinite(residual + size + rounding))
                return;

            _residuals += Math.Max(0, Math.Abs(residual) - rounding);
            _terms += size;
        }

        public bool HoldsTo(double tolerance) => _residuals <= tolerance * _terms;
    }
}
