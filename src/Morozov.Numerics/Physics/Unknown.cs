using System.Collections.Immutable;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// An input of the equation that the readings are to tell. It is linear between its nodes and between the time levels. Its prior is a
/// constant of which nothing is known, plus a Gaussian field of covariance sd² k(distance/length) k(lag/duration), where
/// k(r) = (1 + √3 r) exp(−√3 r). A size that is null is found from the evidence.
/// </summary>
/// <param name="Name">How results and messages speak of it.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Place">Its facets or cells; ignored for an initial state.</param>
public sealed record Unknown(string Name, UnknownKind Kind, ImmutableArray<Simplex> Place)
{
    /// <summary>The name of the boundary that is in no named one, and that of the initial state.</summary>
    internal const string Rest = "rest", Initial = "initial";

    /// <summary>The deviation of the field, in the unknown's own units.</summary>
    public double? Sd { get; init; }

    /// <summary>The field's length, in metres; infinite for one number at each time.</summary>
    public double? Length { get; init; }

    /// <summary>The field's duration; infinite for one that does not change.</summary>
    public double? Duration { get; init; }

    /// <summary>Whether its total over its place is reported, before the probes. Only a flux or a source has one.</summary>
    public bool IsProbe { get; init; }

    internal bool Changes(TimeGrid? time) => time is not null && Kind != UnknownKind.Initial && Duration != double.PositiveInfinity;

    /// <summary>
    /// Adds to the declared unknowns one for each named boundary with no condition, one for the rest of the outline, and one for a
    /// missing initial state. A boundary's is its flux; but its value where a flow enters, and where nothing fixes a steady u's level.
    /// </summary>
    internal static List<Unknown> Complete(Equation equation, IReadOnlyList<Unknown> declared)
    {
        var open = equation.UnknownFacets().ToHashSet();
        open.ExceptWith(declared.Where(unknown => unknown.Kind is UnknownKind.Flux or UnknownKind.Value).SelectMany(one => one.Place));
        var isLevelFixed = equation.IsLevelFixed || declared.Any(unknown => unknown.Kind == UnknownKind.Value);
        var inflow = Inflow(equation);
        List<Unknown> all = [.. declared];

        // Where boundaries overlap, the smallest has a facet.
        var boundaries = equation.Mesh.Boundaries.OrderBy(boundary => boundary.Facets.Length)
            .Select(boundary => (Name: boundary.Name ?? $"boundary_{boundary.Number}", boundary.Facets));
        foreach (var (name, facets) in boundaries.Append((Rest, equation.Mesh.Outline)))
        {
            if (facets.Where(open.Remove).ToImmutableArray() is [_, ..] place)
                Add(name, isLevelFixed && !place.Any(inflow.Contains) ? UnknownKind.Flux : UnknownKind.Value, place);
        }

        if (equation is { Time: not null, Initial: null } && !declared.Any(unknown => unknown.Kind == UnknownKind.Initial))
            Add(Initial, UnknownKind.Initial, []);
        return all;

        void Add(string name, UnknownKind kind, ImmutableArray<Simplex> place)
        {
            while (all.Exists(other => other.Name == name))
                name += "_";
            all.Add(new Unknown(name, kind, place));
        }
    }

    /// <summary>Refuses a complete list that makes no sense for its equation.</summary>
    internal static void Check(Equation equation, IReadOnlyList<Unknown> all, bool hasNumbers = false)
    {
        if (all.Count == 0 && !hasNumbers)
        {
            throw new InputException(
                "Nothing is left unknown: the conditions determine u by themselves, so the readings have nothing to add. Leave out the "
                + $"condition on the boundary that is to be found{(equation.Time is null ? "" : ", or the initial state")}, or "
                + "declare an unknown.");
        }

        var (outline, known) = (equation.Mesh.Outline.ToHashSet(), equation.Conditions.ToLookup(condition => condition is ValueCondition));
        foreach (var unknown in all)
        {
            var place = unknown.Place.ToHashSet();
            bool Meets(bool isValue) => known[isValue].Any(condition => condition.Facets.Any(place.Contains));
            var fault = unknown switch
            {
                _ when !(unknown.Sd is null or (>= 0 and < double.PositiveInfinity) && unknown.Length is null or > 0
                    && unknown.Duration is null or > 0) =>
                    "needs a positive sd, length and duration, where they are given",
                { Kind: UnknownKind.Initial } when equation is not { Time: not null, Initial: null } =>
                    "is an initial state, but the problem is steady or gives one. Remove one of them",
                { Kind: UnknownKind.Initial or UnknownKind.Value, IsProbe: true } => "has no total, which only a flux or a source has",
                { Kind: UnknownKind.Initial } => null,
                _ when place.Count == 0 => "has no place",
                { Kind: UnknownKind.Source } =>
                    unknown.Place[0].Count > equation.Mesh.Dimension ? null : "is a source, so its place must be cells",
                { Kind: UnknownKind.Flux } when !place.IsSubsetOf(outline) => "is a flux, so its place must lie on the part's outline",
                _ when Meets(isValue: true) => "lies where the value is given. Remove one of them",
                { Kind: UnknownKind.Value } when Meets(isValue: false) =>
                    "is a value, but lies where a flux or a transfer is given. Remove one of them",
                _ => null,
            };
            if (fault is not null)
                throw new InputException($"The unknown '{unknown.Name}' {fault}.");
        }

        if (!equation.IsLevelFixed && all.All(unknown => unknown.Kind != UnknownKind.Value))
        {
            throw new InputException(
                "With a flux on every side, nothing fixes the level of a steady u. Give some side a value or a transfer, or make one "
                + "unknown a value.");
        }
    }

    /// <summary>
    /// The facets through which a flow enters faster than diffusion crosses the part. Their flux says almost nothing of u.
    /// </summary>
    private static HashSet<Simplex> Inflow(Equation equation)
    {
        var (mesh, space, normals) = (equation.Mesh, new P1Space(equation.Mesh), new Position[4]);
        return equation.Velocity.Count == 0 ? [] : [.. Adjacency.Of(mesh.Cells, mesh.NodeCount).Where(Enters).Select(side => side.Facet)];

        bool Enters(SharedFacet side)
        {
            if (side.Second >= 0)
                return false;
            var (cell, centre) = (mesh.Cells[side.First], mesh.Centre(mesh.Cells[side.First]));
            var sign = Math.Sign(space.Gradients(cell, normals));
            var inward = normals[Array.FindIndex(cell.ToArray(), node => !side.Facet.ToArray().Contains(node))];
            var speed = sign * equation.Velocity.Select((part, axis) => part.At(centre, 0, side.First) * inward[axis])
                .Sum() / inward.Length;
            double Here(Field field) => field.LawIn(side.First)?.At(centre, equation.KnownLevel() ?? 0) ?? field.At(centre, 0, side.First);
            return speed > 0 && speed * Here(equation.Capacity) * mesh.LongestSide * equation.Unit > Here(equation.Conductivity);
        }
    }
}
