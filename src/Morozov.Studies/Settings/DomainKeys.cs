using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Meshes.Reading;
using Morozov.Studies.Domains;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Settings;

/// <summary>The study, the part, and what is observed of it.</summary>
internal static class DomainKeys
{
    /// <summary>In the order of their numbers, from 1.</summary>
    private static readonly string[] Sides = [.. MeshGenerator.SideNames];

    private static readonly Scope OnSquare = new(
        "to laplace and heat on the built-in square, without domain.mesh, domain.box or domain.sensors",
        values => IsSquare(values) && !HasSensors(values) && !ObservesSides(values));

    private static readonly Scope OnShapes = new(
        "to laplace and heat on the built-in square, without domain.mesh, domain.box, domain.sensors, domain.disks or domain.rectangles",
        values => OnSquare.Holds(values) && !values.Has(Disks!.X) && !values.Has(Rectangles!.X));

    private static readonly Scope WithoutMesh = new(
        "to the built-in square and to a box, without domain.mesh", values => !values.Has(Mesh!));

    public static readonly Setting<string> Name = new("name", new TextKind(StudyLimits.NameLength), null,
        "The name that commands and queries know the study by. The default is the file's name.")
    { CanVary = false, Canonical = _ => null };

    public static readonly Setting<ProblemKind> Problem = new("problem", ChoiceKind.Of<ProblemKind>(), "laplace",
        "A steady problem observed in a region (laplace) or on a boundary (cauchy), or one in time (heat). Sensors go with any. "
        + "With matrices of your own it is operator.")
    {
        Changes = Stage.Domain,
        StoresDefault = true,
        IsColumn = true,
        Canonical = values => values.Has(OperatorKeys.Observation) && !values.Has(Problem!)
            ? ProblemKind.Operator
            : values.Get(Problem!),
    };

    public static readonly Setting<ShapeKind> Shape = new("domain.shape", ChoiceKind.Of<ShapeKind>(), "five-disks",
        "The observed region of the unit square.")
    { AxisName = "shape", Scope = OnShapes, Changes = Stage.Mesh, StoresDefault = true, IsColumn = true };

    public static readonly Setting<double> Fraction = new(
        "domain.fraction", new NumberKind { Max = 1, ExcludesMin = true, ExcludesMax = true }, "0.4",
        "The share of the square's area that is observed: the paper's alpha.")
    { AxisName = "fraction", Scope = OnShapes, Changes = Stage.Mesh, StoresDefault = true, IsColumn = true };

    public static readonly ShapeKeys Disks = new("domain.disks", "disk", OnSquare, "radius");

    public static readonly ShapeKeys Rectangles = new("domain.rectangles", "rectangle", OnSquare, "width", "height");

    public static readonly PlaceKeys Box = new("domain.box", "box", NumberKind.Positive, Stage.Mesh, WithoutMesh,
        axis => $"The side along {axis} of a box from the origin. Its sides are left and right, bottom and top, front and back.",
        mayBeUncertain: true);

    public static readonly LayerKeys Layers = new();

    public static readonly Setting<Symmetry> Symmetry = new("domain.symmetry", ChoiceKind.Of<Symmetry>(), "none",
        "The body that the mesh stands for: a cylinder in 1D or 2D, or a sphere in 1D. Then x is the radius.")
    { AxisName = "symmetry", Changes = Stage.Domain };

    public static readonly Setting<double> InnerRadius = new("domain.inner_radius", NumberKind.NotNegative, "0",
        "The radius at which the first layer starts, as in a pipe.")
    {
        AxisName = "inner_radius",
        Scope = new("with domain.layers and domain.symmetry", values => values.Has(Layers.Name) && values.Has(Symmetry)),
        Measures = UnitKind.Coordinate,
        Changes = Stage.Mesh,
    };

    public static readonly Setting<double> H = new("domain.h", NumberKind.Positive, "1/30",
        "The length of the mesh's edges. For a box or layers the default is that share of its longest side.")
    {
        AxisName = "h",
        Scope = WithoutMesh,
        Changes = Stage.Mesh,
        StoresDefault = true,
        IsColumn = true,
        Measures = UnitKind.Coordinate,
        Canonical = values => SizeOf(values),
    };

    public static readonly Setting<string> Mesh = new("domain.mesh", new FileKind(), null, "A mesh file, relative to the study file.")
    { AxisName = "mesh_file", Changes = Stage.Mesh };

    public static readonly Setting<MeshFileFormat> Format = new("domain.format", ChoiceKind.Of<MeshFileFormat>(), null,
        "The format of domain.mesh. Its content decides that, so there is no need to give it.")
    {
        AxisName = "mesh_format",
        Scope = new("with domain.mesh", values => values.Has(Mesh)),
        Changes = Stage.Mesh,
        Canonical = values => MeshFile.FormatOf(values.Open(Mesh), values.Has(Format!) ? values.Get(Format!) : null),
    };

    public static readonly Setting<string> Observed = new("domain.observed", TextKind.Line, null,
        "The observed regions or boundaries, by name or number, or sides of the square. Join several with +.")
    {
        AxisName = "observed",
        Scope = new("with domain.mesh, domain.box or problem: cauchy", values => !IsSquare(values) || ObservesSides(values)),
        Changes = Stage.Domain,
        IsColumn = true,
        Canonical = values => IsSquare(values) ? CanonicalSides(values.Find(Observed!) ?? Sides[0]) : values.Find(Observed!),
    };

    public static readonly SensorKeys Sensors = new("domain.sensors", "sensor", "data.file", Stage.Domain,
        "Point sensors, in place of observed", mayBeUncertain: true);

    public static readonly Setting<string> Unit = new("domain.unit", ChoiceKind.Of(LengthUnits.Names), null,
        "The unit of the mesh and of all coordinates, h included. Everything else is then in SI units. "
        + "The default is the unit that a UNV file states.")
    { AxisName = "unit", Changes = Stage.Domain, IsColumn = true, Canonical = UnitOf };

    public static readonly Setting<double> Length = new("domain.length", new NumberKind { Min = 1e-30, Max = 1e30 }, null,
        "The length L that weighs values against gradients, in metres if there is a unit. The default is the power of ten nearest "
        + "the part's longest side.")
    {
        AxisName = "length",
        Changes = Stage.Operator,
        IsColumn = true,
        Measures = UnitKind.Distance,
        Canonical = values => (values.Find(Length!) ?? DefaultLength(values)) is not 1 and var length ? length : null,
    };

    public static bool HasSensors(Combination values) => values.Has(Sensors.File) || values.Has(Sensors.Place.X);

    /// <summary>A study that has the Cauchy problem among others means its observed sides and its flux for that one alone.</summary>
    public static bool MayObserveBoundary(Combination values) => !HasSensors(values) && values.Get(Problem) switch
    {
        ProblemKind.Cauchy => true,
        ProblemKind.Heat => values.Has(Observed) && !values.EverTakes(Problem, ProblemKind.Cauchy),
        _ => false,
    };

    public static bool IsSquare(Combination values) => !values.Has(Mesh) && !values.Has(Box.X) && !values.Has(Layers.Name);

    private static bool ObservesSides(Combination values) => IsSquare(values) && MayObserveBoundary(values);

    private static double LongestSide(Combination values) => values.Has(Mesh)
        ? MeshFile.Read(values.Open(Mesh)).Mesh.LongestSide
        : values.Has(Box.X) ? Box.Settings.Max(side => values.Find((Setting<double>)side) ?? 0)
        : values.Has(Layers.Name) ? values.Each(Layers.Thickness).Sum(thickness => values.Find(thickness) ?? 0)
        : 1;

    private static string? UnitOf(Combination values) =>
        values.Has(Mesh) ? MeshFile.UnitOf(values.Open(Mesh), values.Find(Unit)) : values.Find(Unit);

    private static double SizeOf(Combination values) => values.Find(H) ?? (values.Get(H) * LongestSide(values));

    private static double DefaultLength(Combination values) =>
        LongestSide(values) * LengthUnits.Metres(UnitOf(values)) is not 1 and var side ? Scales.DefaultLength(side) : 1;

    /// <summary>Makes "Left + 1" the same as "bottom+left".</summary>
    private static string CanonicalSides(string observed)
    {
        var chosen = new SortedSet<int>();
        foreach (var part in observed.Split('+', StringSplitOptions.TrimEntries))
        {
            var side = part is [>= '1' and <= '4'] ? part[0] - '1' : Array.IndexOf(Sides, part.ToLowerInvariant());
            if (side < 0)
            {
                throw new SettingException(
                    $"domain.observed names {Wording.Quote(part)}, but a side of the square is {Wording.OneOf(Sides)}. "
                    + "Join several with +, as in bottom+left.",
                    Observed);
            }

            chosen.Add(side);
        }

        return string.Join('+', chosen.Select(side => Sides[side]));
    }
}
