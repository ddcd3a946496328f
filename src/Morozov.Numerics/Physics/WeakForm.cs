using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>
/// An equation's left side in space, in its own units:
/// a(u, v) = ∫ κ∇u·∇v + cuv + ρ(β·∇u)v + Σ ∫_Γ huv, and ∫ ρuv for the time derivative.
/// </summary>
internal sealed class WeakForm
{
    public WeakForm(Equation equation, CancellationToken cancellation)
    {
        var mesh = equation.Mesh;
        Space = new P1Space(mesh, equation.Unit);
        double[] ByCell(Field coefficient, string name) =>
            coefficient.Checked(name, mesh.Dimension, cancellation).AtCentres(mesh, mesh.Cells);
        var conductivity = Positive(ByCell(equation.Conductivity, "conductivity"), "conductivity");
        var capacity = Positive(ByCell(equation.Capacity, "capacity"), "capacity");
        (MeanConductivity, MeanCapacity) = (Mean(conductivity), Mean(capacity));

        Diffusion = IsUniform(conductivity) ? Space.Stiffness.Scaled(conductivity[0]) : Forms.Stiffness(Space, conductivity);
        Storage = IsUniform(capacity) ? Space.Mass.Scaled(capacity[0]) : Forms.Mass(Space, mesh.Cells, capacity);
        Matrix = Diffusion;
        var reaction = equation.Reaction is null ? null : ByCell(equation.Reaction, "reaction");
        if (reaction is not null)
            Matrix = Matrix.Plus(Forms.Mass(Space, mesh.Cells, reaction));
        if (equation.Velocity.Count > 0)
        {
            var momentum = Momentum(capacity, [.. equation.Velocity.Select(part => ByCell(part, "velocity"))]);
            Matrix = Matrix.Plus(Forms.Advection(Space, momentum));
            if (equation.IsStabilised)
            {
                (Upwinding, var slopes) = Forms.Streamlines(Space, momentum, conductivity);
                Matrix = Matrix.Plus(Upwinding.Times(reaction is null ? slopes : slopes.Plus(Forms.CellMeans(mesh, reaction))));
                Storage = Storage.Plus(Upwinding.Times(Forms.CellMeans(mesh, capacity)));
            }
        }

        IsLaplacian = Matrix == Diffusion && IsUniform(conductivity) && IsUniform(capacity);
        foreach (var condition in equation.Conditions.OfType<TransferCondition>())
            Matrix = Matrix.Plus(Transfer(Space, condition, cancellation));
    }

    public P1Space Space { get; }

    /// <summary>a(u, v).</summary>
    public SparseMatrix Matrix { get; }

    /// <summary>∫ κ∇u·∇v.</summary>
    public SparseMatrix Diffusion { get; }

    /// <summary>∫ ρuv.</summary>
    public SparseMatrix Storage { get; }

    /// <summary>Takes the equation's residual in each cell to what the stabilisation adds at the nodes; null with none.</summary>
    public SparseMatrix? Upwinding { get; }

    public double MeanConductivity { get; }

    public double MeanCapacity { get; }

    /// <summary>Whether, inside the part and once scaled, this is the paper's −Δ.</summary>
    public bool IsLaplacian { get; }

    /// <summary>∫_Γ huv.</summary>
    public static SparseMatrix Transfer(P1Space space, TransferCondition condition, CancellationToken cancellation) =>
        Forms.Mass(space, condition.Facets, TransferByFacet(space, condition, cancellation));

    public static double[] TransferByFacet(P1Space space, TransferCondition condition, CancellationToken cancellation) =>
        condition.Transfer.Checked("transfer", space.Dimension, cancellation).AtCentres(space.Mesh, condition.Facets);

    private static bool IsUniform(double[] values) => !values.AsSpan().ContainsAnyExcept(values[0]);

    private static Position[] Momentum(double[] capacity, double[][] velocity)
    {
        double Along(int axis, int cell) => axis < velocity.Length ? velocity[axis][cell] : 0;
        return [.. capacity.Select((rho, cell) => rho * new Position(Along(0, cell), Along(1, cell), Along(2, cell)))];
    }

    private double Mean(double[] values) =>
        IsUniform(values) ? values[0] : values.Zip(Space.Mesh.Cells, (value, cell) => value * Space.Measure(cell)).Sum() / Space.Volume;

    private double[] Positive(double[] values, string name)
    {
        if (Array.FindIndex(values, value => value <= 0) is not (>= 0 and var cell))
            return values;
        var place = Space.Mesh.Centre(Space.Mesh.Cells[cell]).ToString(Space.Dimension);
        throw new InputException(FormattableString.Invariant($"The {name} is {values[cell]:G6} at {place}. It must be positive."));
    }
}
