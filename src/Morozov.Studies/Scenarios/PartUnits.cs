using Morozov.Numerics.Fem;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;
using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Scenarios;

/// <summary>What a setting, a probe or a field is a size of, which decides its unit.</summary>
public enum UnitKind
{
    None,

    /// <summary>A place or a side, in the mesh's own unit.</summary>
    Coordinate,

    /// <summary>A length that is in metres whatever the mesh's unit.</summary>
    Distance,

    Time,

    Velocity,

    /// <summary>u, or a difference of it.</summary>
    Value,

    /// <summary>The noise δ and the discrepancy. The paper's method measures them by a norm over the observed set, and not as u.</summary>
    Misfit,

    Conductivity,

    Capacity,

    Reaction,

    Transfer,

    /// <summary>An inflow for each unit of area.</summary>
    Flux,

    /// <summary>An inflow for each unit of volume.</summary>
    Source,

    /// <summary>A flux or a source summed over its place, in as many dimensions as the part has.</summary>
    Flow,
}

/// <summary>The units of one scenario. Since u may be a voltage, heat has a unit only where the study speaks of heat.</summary>
public sealed record PartUnits
{
    public static PartUnits None { get; } = new();

    private string? Length { get; init; }

    private string? Temperature { get; init; }

    private bool IsThermal { get; init; }

    private bool MisfitsByReading { get; init; }

    /// <summary>Those of the body that the mesh stands for: a cylinder's radius makes a disc, and a sphere's a ball.</summary>
    private int Dimensions { get; init; }

    /// <summary>Null where the study does not say enough.</summary>
    public string? Of(UnitKind kind) => kind switch
    {
        UnitKind.Value => Temperature,
        UnitKind.Misfit => MisfitsByReading ? Temperature : null,
        _ when Length is null => null,
        UnitKind.Coordinate => Length,
        UnitKind.Distance => "m",
        UnitKind.Time => "s",
        UnitKind.Velocity => "m/s",
        _ when !IsThermal => null,
        UnitKind.Conductivity => "W/mK",
        UnitKind.Capacity => "J/m³K",
        UnitKind.Reaction => "W/m³K",
        UnitKind.Transfer => "W/m²K",
        UnitKind.Flux => "W/m²",
        UnitKind.Source => "W/m³",
        UnitKind.Flow => Dimensions switch { 1 => "W/m²", 2 => "W/m", _ => "W" },
        _ => null,
    };

    /// <param name="stated">The unit of the readings, if their file says that they are temperatures.</param>
    internal static PartUnits Of(Scenario scenario, int dimension, TemperatureScale? stated)
    {
        var degree = scenario.Degree ?? (stated is { } scale ? Degree.Of(scale) : null);
        return new PartUnits
        {
            Length = scenario.Find(DomainKeys.Unit),
            Temperature = degree?.Symbol,
            IsThermal = degree is not null || scenario.Problem == ProblemKind.Heat,
            MisfitsByReading = scenario.HasUnknownInputs,
            Dimensions = dimension + scenario.Get(DomainKeys.Symmetry) switch { Symmetry.Cylinder => 1, Symmetry.Sphere => 2, _ => 0 },
        };
    }
}
