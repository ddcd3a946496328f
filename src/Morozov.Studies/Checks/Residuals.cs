using System.Diagnostics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Checks;

/// <summary>
/// Whether a formula meets an equation and its conditions, judged by fourth-order finite differences at a sample of places.
/// </summary>
internal sealed class Residuals(Field u, Equation equation)
{
    /// <summary>The step, as a share of the part's longest side or of the time interval.</summary>
    private const double Step = 2e-4;

    /// <summary>The rounding error of a difference's numerator relative to the value, with a wide margin.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A prime, so that the sample does not fall in step with the rows of a structured mesh.</summary>
    private const int Places = 67;

    private readonly SimplexMesh _mesh = equation.Mesh;
    private readonly double _h = Step * equation.Mesh.LongestSide;
    private readonly double[] _times = equation.Time is { End: var end } ? [0.05 * end, 0.43 * end, 0.91 * end] : [0];

    public bool MeetsEquation()
    {
        var balance = new Balance();
        var (h, dt) = (_h * equation.Unit, Step * (equation.Time?.End ?? 1));
        foreach (var (cell, t) in Sample(_mesh.CellCount).SelectMany(cell => _times.Select(t => (cell, t))))
        {
            var centre = _mesh.Centre(_mesh.Cells[cell]);
            var second = PerAxis(axis => Second(offset => u.At(centre + (offset / equation.Unit * axis), t), h));
            var derivatives = new Derivatives(u.At(centre, t), First(offset => u.At(centre, t + offset), dt), Gradient(centre, t), second);
            var terms = equation.Terms(cell, t, derivatives);

            // Far from the origin, the rounding of x + offset counts as well as that of the value.
            var size = Math.Abs(derivatives.Value) + (derivatives.Gradient.Length * equation.Unit * centre.Length);
            var inTime = equation.Time is null ? 0 : equation.Capacity.Given(centre, derivatives.Value, cell) / dt;
            var inSpace = equation.Conductivity.Given(centre, derivatives.Value, cell) / (h * h);
            balance.Add(terms.Sum(), terms.Sum(Math.Abs), Rounding * size * (inSpace + inTime));
        }

        // Loose enough for a constant typed to four digits, such as 19.74 for 2π².
        return balance.HoldsTo(1e-3);
    }

    /// <summary>Whether u is another field on some cells or facets.</summary>
    public bool Matches(Field other, IReadOnlyList<Simplex> where, double[] times)
    {
        var balance = new Balance();
        foreach (var (place, t) in Sample(where.Count).SelectMany(index => times.Select(t => (_mesh.Nodes[where[index][0]], t))))
            balance.Add(u.At(place, t) - other.At(place, t), Math.Abs(u.At(place, t)) + Math.Abs(other.At(place, t)), Rounding);
        return balance.HoldsTo(1e-4);
    }

    /// <summary>Tests one boundary's value or inflow. A formula has no jump to drive heat across a contact.</summary>
    public bool Meets(IReadOnlyList<BoundaryCondition> conditions)
    {
        if (conditions is [ValueCondition value])
            return Matches(value.Value, value.Facets, _times);
        var (balance, facets) = (new Balance(), conditions[0].Facets);
        var sample = Sample(facets.Length).Select(index => facets[index]).ToHashSet();
        var touched = sample.Select(facet => facet[0]).ToHashSet();
        foreach (var (index, cell) in _mesh.Cells.Index().Where(cell => cell.Item.ToArray().Any(touched.Contains)))
        {
            foreach (var corner in Enumerable.Range(0, cell.Count).Where(corner => sample.Contains(cell.Without(corner))))
                AddFlux(balance, conditions, index, cell.Without(corner), _mesh.Nodes[cell[corner]]);
        }

        // A polygon's edges only approximate a curved boundary.
        return balance.HoldsTo(1e-2);
    }

    private static IEnumerable<int> Sample(int count) =>
        Enumerable.Range(0, Places).Select(index => (int)((index + 0.382) * count / Places)).Distinct();

    private static double First(Func<double, double> f, double h) => ((8 * (f(h) - f(-h))) - (f(2 * h) - f(-2 * h))) / (12 * h);

    private static double Second(Func<double, double> f, double h) =>
        ((16 * (f(h) + f(-h))) - (f(2 * h) + f(-2 * h)) - (30 * f(0))) / (12 * h * h);

    private Position PerAxis(Func<Position, double> along) =>
        new(along(new(1)), _mesh.Dimension > 1 ? along(new(0, 1)) : 0, _mesh.Dimension > 2 ? along(new(0, 0, 1)) : 0);

    private Position Gradient(Position place, double t) =>
        PerAxis(axis => First(offset => u.At(place + (offset * axis), t), _h) / equation.Unit);

    private void AddFlux(Balance balance, IReadOnlyList<BoundaryCondition> conditions, int cell, Simplex facet, Position opposite)
    {
        var place = _mesh.Centre(facet);
        Position Edge(int corner) => _mesh.Nodes[facet[corner]] - _mesh.Nodes[facet[0]];
        var across = facet.Count switch { 1 => new Position(1), 2 => Edge(1).Cross(new(0, 0, 1)), _ => Edge(1).Cross(Edge(2)) };
        var normal = Math.Sign(across.Dot(place - opposite)) / across.Length * across;
        double Power(double value) => Math.Pow(value - (equation.AbsoluteZero ?? 0), 4);
        foreach (var t in _times)
        {
            var here = u.At(place, t);
            var kappa = equation.Conductivity.Given(place, here, cell);
            var given = conditions.Sum(condition => condition switch
            {
                FluxCondition flux => flux.Flux.At(place, t),
                TransferCondition transfer => transfer.Transfer.Given(place, here) * (transfer.Ambient.At(place, t) - here),
                RadiationCondition glow =>
                    RadiationCondition.Sigma * glow.Emissivity.Given(place, here) * (Power(glow.Ambient.At(place, t)) - Power(here)),
                ContactCondition => 0,
                _ => throw new UnreachableException("A value stands alone on its boundary."),
            });
            var gradient = kappa * Gradient(place, t);
            var size = Math.Abs(u.At(place, t)) + (Math.Abs(u.At(place + (_h * normal), t)) / Step);
            balance.Add(gradient.Dot(normal) - given, gradient.Length + Math.Abs(given), Rounding * kappa * size / (_h * equation.Unit));
        }
    }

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
