using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>
/// An equation's left side in space, in its own units:
/// a(u, v) = ∫ κ∇u·∇v + cuv + ρ(β·∇u)v + Σ ∫_Γ huv + Σ ∫_contact h[u][v], and ∫ ρuv for the time derivative. Wherever a coefficient
/// follows u, and for radiation, the matrices have nothing, and a <see cref="StateTerm"/> stands instead.
/// </summary>
internal sealed record WeakForm
{
    private readonly Equation _equation;

    public WeakForm(Equation equation, CancellationToken cancellation)
    {
        (_equation, Space) = (equation, equation.Space());
        Coefficient Of(Field field, string name) => new(field, name, Space.Mesh, equation.Typical, cancellation);
        var (conductivity, capacity) = (Of(equation.Conductivity, "conductivity").Positive(), Of(equation.Capacity, "capacity").Positive());
        (MeanConductivity, MeanCapacity) = (Mean(conductivity.Typical), Mean(capacity.Typical));
        var flow = Velocities(equation, cancellation);
        SparseMatrix? slopes = null;
        if (flow is not null && equation.IsStabilised)
            (Upwinding, slopes) = Forms.Streamlines(Space, flow, capacity.Typical, conductivity.Typical);

        var terms = new List<StateTerm>();
        Matrix = Diffusion = Assemble(conductivity, Conduction, TermKind.Edges);
        Storage = Assemble(capacity, Holding, equation.Time is null ? null : TermKind.Heat);
        if (equation.Reaction is { } reaction)
            Matrix = Matrix.Plus(Assemble(Of(reaction, "reaction"), Holding, TermKind.Nodes));
        if (flow is not null)
            Matrix = Matrix.Plus(Assemble(capacity, Transport, TermKind.Edges));
        IsLaplacian = Matrix == Diffusion && IsUniform(conductivity.Linear) && IsUniform(capacity.Linear);
        Matrix = equation.Conditions.Select(condition => condition.Outflow(Space, cancellation)).OfType<SparseMatrix>()
            .Aggregate(Matrix, (sum, outflow) => sum.Plus(outflow));
        Terms = [.. terms, .. TermsOf(equation.Conditions)];

        SparseMatrix Conduction(double[] weight) => IsUniform(weight) ? Space.Stiffness.Scaled(weight[0]) : Forms.Stiffness(Space, weight);

        SparseMatrix Transport(double[] weight) => Upwound(
            Forms.Advection(Space, [.. flow.Select((velocity, cell) => weight[cell] * velocity)]), () =>
                SparseMatrix.WithDiagonal(weight).Times(slopes!));

        // A reaction cu is g(u) at the nodes, and the other laws are the coefficients themselves.
        SparseMatrix Assemble(Coefficient coefficient, Func<double[], SparseMatrix> form, TermKind? kind)
        {
            foreach (var (law, mask) in kind is null ? [] : coefficient.Laws())
            {
                Func<Position, double, double, double> g = kind == TermKind.Nodes ? (place, u, _) => law.At(place, u) * u : (place, u, _) =>
                    law.At(place, u);
                var cells = Space.Mesh.Cells.Where((_, cell) => mask[cell] > 0);
                terms.Add(new StateTerm(kind!.Value, coefficient.Name, Space, form(mask), cells, g) { Range = law.Range });
            }

            return form(coefficient.Linear);
        }
    }

    public P1Space Space { get; }

    /// <summary>a(u, v).</summary>
    public SparseMatrix Matrix { get; private init; }

    /// <summary>∫ κ∇u·∇v.</summary>
    public SparseMatrix Diffusion { get; }

    /// <summary>∫ ρuv.</summary>
    public SparseMatrix Storage { get; private init; }

    /// <summary>What is not linear in u.</summary>
    public StateTerm[] Terms { get; private init; }

    /// <summary>Takes the equation's residual in each cell to what the stabilisation adds at the nodes; null with none.</summary>
    public SparseMatrix? Upwinding { get; }

    public double MeanConductivity { get; }

    public double MeanCapacity { get; }

    /// <summary>Whether, inside the part and once scaled, this is the paper's −Δ.</summary>
    public bool IsLaplacian { get; }

    /// <summary>Where a linearised form was taken.</summary>
    private (double[] U, double Time)? State { get; init; }

    /// <summary>∫ wuv with a weight for each cell, tested as the whole equation is.</summary>
    public SparseMatrix Holding(double[] weight) => Upwound(
        IsUniform(weight) ? Space.Mass.Scaled(weight[0]) : Forms.Mass(Space, Space.Mesh.Cells, weight), () =>
            Forms.CellMeans(Space.Mesh, weight));

    /// <summary>
    /// The linear form of a small change of u, which obeys (Mδu)′ + Aδu = δℓ; or one near it that is as symmetric as can be.
    /// </summary>
    public WeakForm Linearised(double[] u, double time, bool isExact = true)
    {
        SparseMatrix With(SparseMatrix linear, bool isHeat) =>
            Terms.Where(term => term.Kind == TermKind.Heat == isHeat)
                .Aggregate(linear, (sum, term) => sum.Plus(term.Derivative(u, time, isExact)));
        return this with { Matrix = With(Matrix, isHeat: false), Storage = With(Storage, isHeat: true), Terms = [], State = (u, time) };
    }

    /// <summary>The terms of some of the equation's conditions, or of parts of them.</summary>
    public IEnumerable<StateTerm> TermsOf(IEnumerable<BoundaryCondition> conditions) =>
        conditions.Where(condition => !condition.Facets.IsEmpty).Select(condition => condition.Term(Space, _equation.AbsoluteZero ?? 0))
            .OfType<StateTerm>();

    /// <summary>What such conditions put into <see cref="Matrix"/>.</summary>
    public IEnumerable<SparseMatrix> OutflowsOf(IReadOnlyList<BoundaryCondition> conditions, CancellationToken cancellation) =>
        conditions.OfType<TransferCondition>().Select(condition => condition.Outflow(Space, cancellation)!)
            .Concat(State is var (u, time) ? TermsOf(conditions).Select(term => term.Derivative(u, time, isExact: true)) : []);

    private static bool IsUniform(double[] values) => !values.AsSpan().ContainsAnyExcept(values[0]);

    private static Position[]? Velocities(Equation equation, CancellationToken cancellation)
    {
        var mesh = equation.Mesh;
        double[][] parts =
            [.. equation.Velocity.Select(part => part.Checked("velocity", mesh.Dimension, cancellation).AtCentres(mesh, mesh.Cells))];
        double Along(int axis, int cell) => axis < parts.Length ? parts[axis][cell] : 0;
        return parts.Length == 0 ? null : [.. mesh.Cells.Select((_, cell) => new Position(Along(0, cell), Along(1, cell), Along(2, cell)))];
    }

    private SparseMatrix Upwound(SparseMatrix form, Func<SparseMatrix> residual) =>
        Upwinding is null ? form : form.Plus(Upwinding.Times(residual()));

    private double Mean(double[] values) =>
        IsUniform(values) ? values[0] : values.Zip(Space.Mesh.Cells, (value, cell) => value * Space.Measure(cell)).Sum() / Space.Volume;
}
