using System.Collections.Immutable;
using Morozov.Numerics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Posing;

/// <summary>What a study knows on a boundary. A transfer, which includes radiation, may have a flux added to it.</summary>
public enum ConditionKind { Unknown, Flux, Transfer, Value, Contact }

/// <param name="Name">That of the mesh's boundary in which the facets lie; null if they lie in none.</param>
/// <param name="Condition">Null for a mesh outside any study.</param>
public sealed record BoundaryPart(string? Name, ConditionKind? Condition, ImmutableArray<Simplex> Facets);

/// <summary>A part as the solver will see it, for its user to check.</summary>
public sealed record PartGeometry(ObservedMesh Domain, IReadOnlyList<BoundaryPart> Boundaries)
{
    public static PartGeometry Of(SimplexMesh mesh) => new(
        new ObservedMesh(mesh, [], []),
        [.. mesh.Boundaries.Select(boundary => new BoundaryPart(NameOf(boundary), null, boundary.Facets))]);

    public static PartGeometry Of(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        if (scenario.Problem == ProblemKind.Operator)
            throw new InputException("An operator of your own has no part to draw.");
        var domain = DomainBuilder.Build(scenario, files, cancellation);
        var posed = new PosedProblem(scenario, files, domain);
        var equation = posed.Equation;
        var kinds = equation.UnknownFacets().ToDictionary(facet => facet, _ => ConditionKind.Unknown);
        foreach (var condition in equation.Conditions.OrderBy(KindOf))
        {
            foreach (var facet in condition.Facets)
                kinds[facet] = KindOf(condition);
        }

        foreach (var facet in posed.Unknowns.SelectMany(unknown => unknown.Place).Where(facet => facet.Count == domain.Mesh.Dimension))
            kinds[facet] = ConditionKind.Unknown;

        // Where boundaries overlap, the smallest names a facet.
        var names = new Dictionary<Simplex, string>();
        foreach (var boundary in domain.Mesh.Boundaries.OrderBy(boundary => boundary.Facets.Length))
        {
            foreach (var facet in boundary.Facets)
                names.TryAdd(facet, NameOf(boundary));
        }

        var parts = kinds.GroupBy(facet => (Name: names.GetValueOrDefault(facet.Key), Kind: facet.Value), facet => facet.Key)
            .Select(facets => new BoundaryPart(facets.Key.Name, facets.Key.Kind, [.. facets]));
        return new PartGeometry(domain, [.. parts.OrderBy(part => part.Condition).ThenBy(part => part.Name is null)]);
    }

    private static string NameOf(FacetGroup boundary) => boundary.Name ?? $"boundary {boundary.Number}";

    private static ConditionKind KindOf(BoundaryCondition condition) => condition switch
    {
        FluxCondition => ConditionKind.Flux,
        TransferCondition or RadiationCondition => ConditionKind.Transfer,
        ValueCondition => ConditionKind.Value,
        ContactCondition => ConditionKind.Contact,
        _ => throw new ArgumentException($"{condition.GetType().Name} has no kind.", nameof(condition)),
    };
}
