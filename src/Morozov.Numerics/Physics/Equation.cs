using System.Collections.Immutable;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>A function u at a point, in SI units.</summary>
/// <param name="Value">u.</param>
/// <param name="Rate">∂u/∂t.</param>
/// <param name="Gradient">∇u.</param>
/// <param name="Second">Its second derivative along each axis.</param>
internal readonly record struct Derivatives(double Value, double Rate, Position Gradient, Position Second);

/// <summary>
/// ρ(∂u/∂t + β·∇u) − ∇·(κ∇u) + cu = s on a mesh, with whatever is known on its boundary and at t = 0. The defaults give the
/// paper's (24), and with <see cref="Time"/> its (35). Coefficients are taken at each cell's centre.
/// </summary>
/// <param name="Mesh">The part.</param>
public sealed record Equation(SimplexMesh Mesh)
{
    /// <summary>The metres in one unit of the mesh. Every other quantity is then in SI units.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The time levels; null drops ∂u/∂t.</summary>
    public TimeGrid? Time { get; init; }

    /// <summary>The body that the mesh stands for.</summary>
    public Symmetry Symmetry { get; init; }

    /// <summary>The u of absolute zero, if u is a temperature: 0 for kelvin, −273.15 for degrees Celsius. Radiation assumes 0.</summary>
    public double? AbsoluteZero { get; init; }

    /// <summary>κ, which is positive. It may follow u, as may ρ and c.</summary>
    public Field Conductivity { get; init; } = 1;

    /// <summary>ρ, which is positive.</summary>
    public Field Capacity { get; init; } = 1;

    /// <summary>c. A negative one gives Helmholtz's equation.</summary>
    public Field? Reaction { get; init; }

    /// <summary>β, by its components along x, y and z; empty for none.</summary>
    public IReadOnlyList<Field> Velocity { get; init; } = [];

    /// <summary>Whether advection is tested along its streamlines, so that a fast flow is right on a coarse mesh.</summary>
    internal bool IsStabilised { get; init; }

    /// <summary>s.</summary>
    public Field? Source { get; init; }

    /// <summary>What is known on the boundary. The rest of it is unknown. Where two values meet, the later holds.</summary>
    public IReadOnlyList<BoundaryCondition> Conditions { get; init; } = [];

    /// <summary>u at t = 0; null if it is unknown.</summary>
    public Field? Initial { get; init; }

    /// <summary>A value that u takes, at which coefficients that follow it are sized up, and a steady iteration starts.</summary>
    internal double Typical { get; init; }

    internal bool IsLinear =>
        Conductivity.IsLinear && Capacity.IsLinear && Reaction?.IsLinear != false && Conditions.All(one => one.IsLinear);

    /// <summary>Whether something known ties a steady u to a level.</summary>
    internal bool IsLevelFixed => Time is not null || Reaction is not null || Conditions.Any(condition => condition.FixesLevel);

    /// <summary>The functions on its body.</summary>
    internal P1Space Space()
    {
        if (Symmetry != Symmetry.None && (Mesh.Dimension > (Symmetry == Symmetry.Sphere ? 1 : 2) || Mesh.Low.X < -AxisWidthOf(Mesh)))
            throw new InputException(
                "A cylinder needs a mesh in 1D or 2D, and a sphere one in 1D. Its x is the radius, which is not negative.");
        return new P1Space(Mesh, Unit, Symmetry);
    }

    /// <summary>The mean of the temperatures that are known at t = 0; null with none.</summary>
    internal double? KnownLevel()
    {
        var known = Conditions.Where(condition => condition.FixesLevel && !condition.Facets.IsEmpty)
            .Select(condition => (double?)condition.Data.At(Mesh.Centre(condition.Facets[0])));
        return Time is not null && Initial is not null ? Mesh.Nodes.Average(node => Initial.At(node)) : known.Average();
    }

    /// <summary>The facets of the outline that no condition covers, but for those on an axis.</summary>
    internal ImmutableArray<Simplex> UnknownFacets()
    {
        var known = Conditions.SelectMany(condition => condition.Facets).ToHashSet();
        if (Symmetry != Symmetry.None)
            known.UnionWith(Mesh.Outline.Where(facet => Mesh.Centre(facet).X <= AxisWidthOf(Mesh)));
        return known.Count == 0 ? Mesh.Outline : [.. Mesh.Outline.Where(facet => !known.Contains(facet))];
    }

    /// <summary>The equation's terms for a smooth function at a cell's centre. They sum to 0 if it is a solution.</summary>
    internal double[] Terms(int cell, double time, Derivatives u)
    {
        var (centre, step) = (Mesh.Centre(Mesh.Cells[cell]), 1e-6 * Mesh.LongestSide);
        double Here(Field? field) => field?.Given(centre, u.Value, cell, time) ?? 0;
        double Beside(Position offset) => Conductivity.Given(centre + offset, u.Value + (Unit * u.Gradient.Dot(offset)), cell);
        double Slope(Position along) => (Beside(step * along) - Beside(-step * along)) / (2 * step * Unit);
        var turns = Symmetry switch { Symmetry.Sphere => 2, Symmetry.Cylinder => 1, _ => 0 };
        return
        [
            Time is null ? 0 : Here(Capacity) * u.Rate,
            Here(Capacity) * Velocity.Select((component, axis) => Here(component) * u.Gradient[axis]).Sum(),
            -Here(Conductivity) * u.Second.X, -Here(Conductivity) * u.Second.Y, -Here(Conductivity) * u.Second.Z,
            -u.Gradient.Dot(new Position(Slope(new(1)), Slope(new(0, 1)), Slope(new(0, 0, 1)))),
            turns == 0 ? 0 : -turns * Here(Conductivity) * u.Gradient.X / (Unit * centre.X),
            Here(Reaction) * u.Value,
            -Here(Source),
        ];
    }

    /// <summary>The same equation on a mesh that is twice as fine.</summary>
    internal Equation On(Subdivision finer)
    {
        var children = 1 << Mesh.Dimension;
        return this with
        {
            Mesh = finer.Mesh,
            Conductivity = Conductivity.OnChildren(children),
            Capacity = Capacity.OnChildren(children),
            Reaction = Reaction?.OnChildren(children),
            Velocity = [.. Velocity.Select(component => component.OnChildren(children))],
            Source = Source?.OnChildren(children),
            Conditions = [.. Conditions.Select(condition => condition with { Facets = finer.Children(condition.Facets) })],
        };
    }

    /// <summary>What lies within this of x = 0 is on the axis.</summary>
    internal static double AxisWidthOf(SimplexMesh mesh) => 1e-9 * mesh.LongestSide;
}
