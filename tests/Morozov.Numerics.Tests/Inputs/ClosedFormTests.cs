using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Inputs;

/// <summary>Forward solutions with real materials and shapes converge to closed forms, at second order.</summary>
public class ClosedFormTests
{
    private const double Stefan = 5.670374419e-8;

    [Theory]
    [InlineData(1, 16)]
    [InlineData(2, 8)]
    [InlineData(3, 8)]
    public void A_conductivity_that_follows_u_gives_Kirchhoffs_transform(int dimension, int cells)
    {
        // With κ = exp(u), exp(u) solves the linear equation.
        var exact = new Field(place => Math.Log(2 + place.X + (0.5 * Math.Sin(2 * place.X) * Math.Exp(place.Y + (place.Z / 2)))));
        var source = new Field(place =>
            0.5 * (4 - (dimension > 1 ? 1 : 0) - (dimension > 2 ? 0.25 : 0)) * Math.Sin(2 * place.X) * Math.Exp(place.Y + (place.Z / 2)));
        AssertSecondOrder(exact, level => Parts.Box(dimension, cells << level), (mesh, level) => new Equation(mesh)
        {
            Conductivity = Field.OfState((_, u) => Math.Exp(u)),
            Source = source,
            Conditions = [new ValueCondition(mesh.Outline, exact)],
        });
    }

    [Fact]
    public void Tables_of_conductivity_and_capacity_give_Kirchhoffs_transform_in_time()
    {
        // With κ = ρ = 1 + u, the transform u + u²/2 solves the heat equation.
        var exact = new Field((place, t) => Math.Sqrt(1 + (2 * (1.5 + (Math.Cos(2 * place.X) * Math.Exp(-4 * t))))) - 1);
        AssertSecondOrder(exact, level => Parts.Box(1, 8 << level), (mesh, level) => new Equation(mesh)
        {
            Time = new TimeGrid(0.5, 8 << level),
            Conductivity = Field.Table([(-0.5, 0.5), (3, 4)]),
            Capacity = Field.Table([(-0.5, 0.5), (1, 2), (3, 4)]),
            Initial = exact,
            Conditions = [new FluxCondition(mesh.Sides("left"), 0), new ValueCondition(mesh.Sides("right"), exact)],
        });
    }

    [Theory]
    [InlineData(Symmetry.Cylinder)]
    [InlineData(Symmetry.Sphere)]
    public void A_cylinder_and_a_sphere_cool_by_their_first_mode(Symmetry symmetry)
    {
        double Mode(double r) => symmetry == Symmetry.Cylinder ? SpecialFunctions.BesselJ(0, 2 * r) : Trig.Sinc(2 * r / Math.PI);
        var exact = new Field((place, t) => Mode(place.X) * Math.Exp(-4 * t));
        var transfer = (Mode(1 - 1e-6) - Mode(1 + 1e-6)) / 2e-6 / Mode(1);
        AssertSecondOrder(exact, level => Parts.Box(1, 16 << level), (mesh, level) => new Equation(mesh)
        {
            Symmetry = symmetry,
            Time = new TimeGrid(0.3, 16 << level),
            Initial = exact,
            Conditions = [new TransferCondition(mesh.Sides("right"), transfer, 0)],
        });
    }

    [Fact]
    public void A_body_of_revolution_has_Bessels_solution()
    {
        var exact = new Field(place => SpecialFunctions.BesselJ(0, 2 * place.X) * Math.Exp(2 * place.Y));
        var side = new Field(place => -2 * SpecialFunctions.BesselJ(1, 2) * Math.Exp(2 * place.Y));
        AssertSecondOrder(exact, level => Parts.Box(2, 8 << level), (mesh, level) => new Equation(mesh)
        {
            Symmetry = Symmetry.Cylinder,
            Conditions = [new FluxCondition(mesh.Sides("right"), side), new ValueCondition(mesh.Sides("top", "bottom"), exact)],
        });
    }

    [Theory]
    [InlineData(2, 8)]
    [InlineData(3, 4)]
    public void Across_a_contact_u_jumps_by_the_flux_over_the_conductance(int dimension, int cells)
    {
        // Both halves are harmonic, with the same slope at x = 1/2, where they differ by that slope over h = 3.
        double Exact(Position place, bool isRight) =>
            Math.Cos(place.Y) * (Math.Exp(place.X) + (isRight ? Math.Exp(0.5) / 3 * Math.Cosh(place.X - 0.5) : 0));
        double Error(int level)
        {
            var whole = Parts.Box(dimension, cells << level);
            var split = MeshSplit.Of(whole, [(whole.CellsWhere(place => place.X < 0.5), whole.CellsWhere(place => place.X > 0.5))]);
            var mesh = split.Mesh;
            var right = mesh.Cells.Where(cell => mesh.Centre(cell).X > 0.5).SelectMany(cell => cell.ToArray()).ToHashSet();
            var equation = new Equation(mesh)
            {
                Conditions =
                [
                    new ContactCondition(split.Contacts[0], 3),
                    new FluxCondition(mesh.Sides("bottom", "front", "back"), 0),
                    new FluxCondition(mesh.Sides("top"), new Field(place => -Math.Tan(1) * Exact(place, place.X > 0.5))),
                    new ValueCondition(mesh.Sides("left", "right"), new Field(place => Exact(place, place.X > 0.5))),
                ],
            };
            return InputParts.Rms(new ForwardSolution(equation, refinements: 1).Values()
                .Select((u, node) => u - Exact(mesh.Nodes[node], right.Contains(node))));
        }

        Assert.InRange(Math.Log2(Error(0) / Error(1)), 1.75, 2.5);
    }

    [Fact]
    public void A_steady_plate_radiates_what_it_takes_in()
    {
        var mesh = Parts.Box(1, 8, 0.01);
        var equation = new Equation(mesh)
        {
            Conductivity = 20,
            AbsoluteZero = -273.15,
            Conditions = [new FluxCondition(mesh.Sides("left"), 1e5), new RadiationCondition(mesh.Sides("right"), 0.8, 20)],
        };
        var back = Math.Pow((1e5 / (0.8 * Stefan)) + Math.Pow(293.15, 4), 0.25) - 273.15;
        Assert.All(new ForwardSolution(equation).Values().Zip(mesh.Nodes),
            at => Near.Equal(back + (1e5 * (0.01 - at.Second.X) / 20), at.First, 1e-8));
    }

    [Fact]
    public void A_thin_foil_cools_by_the_fourth_power()
    {
        // ρd u′ = −eσu⁴ in a foil that conducts so well that it has one temperature.
        var exact = new Field((_, t) => Math.Pow(Math.Pow(1200, -3) + (3 * 0.9 * Stefan * t / (4e6 * 1e-3)), -1.0 / 3));
        AssertSecondOrder(exact, level => Parts.Box(1, 2, 1e-3), (mesh, level) => new Equation(mesh)
        {
            Time = new TimeGrid(100, 20 << level),
            Conductivity = 1e7,
            Capacity = 4e6,
            Initial = 1200,
            Conditions = [new FluxCondition(mesh.Sides("left"), 0), new RadiationCondition(mesh.Sides("right"), 0.9, 0)],
        });
    }

    [Fact]
    public void A_transfer_that_follows_u_meets_its_balance()
    {
        var mesh = Parts.Box(1, 4, 0.1);
        var boiling = new TransferCondition(mesh.Sides("right"), Field.OfState((_, u) => 50 + (u * u / 10)), 20);
        var equation = new Equation(mesh) { Conductivity = 30, Conditions = [new ValueCondition(mesh.Sides("left"), 300), boiling] };
        var skin = Brent.FindRoot(u => (30 * (300 - u) / 0.1) - ((50 + (u * u / 10)) * (u - 20)), 20, 300, 1e-10);
        Near.Equal(skin, new ForwardSolution(equation).Values()[mesh.Sides("right")[0][0]], 1e-8);
    }

    private static void AssertSecondOrder(Field exact, Func<int, SimplexMesh> meshAt, Func<SimplexMesh, int, Equation> pose)
    {
        double Error(Equation equation) => InputParts.Rms(new ForwardSolution(equation).Values()
            .Zip(equation.Space().Interpolate(exact, TimeGrid.LevelsOf(equation.Time)), (u, wanted) => u - wanted));
        Assert.InRange(Math.Log2(Error(pose(meshAt(0), 0)) / Error(pose(meshAt(1), 1))), 1.75, 2.5);
    }
}
