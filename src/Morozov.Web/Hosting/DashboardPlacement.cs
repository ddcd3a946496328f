using Orleans.Metadata;
using Orleans.Runtime.Placement;

namespace Morozov.Web.Hosting;

/// <summary>Keeps the Orleans dashboard's grains on servers: a silo of <c>morozov run</c> lacks their services.</summary>
internal sealed class DashboardPlacement : IPlacementStrategyResolver
{
    public bool TryResolvePlacementStrategy(GrainType grainType, GrainProperties? properties, out PlacementStrategy result)
    {
        result = new PreferLocalPlacement();
        return properties is not null
            && properties.Properties.TryGetValue(WellKnownGrainTypeProperties.FullTypeName, out var type)
            && type.StartsWith("Orleans.Dashboard.", StringComparison.Ordinal);
    }
}
