using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;
using Orleans.Runtime.Placement;

namespace Morozov.Web.Hosting;

internal static class OrleansDashboardSetup
{
    private const int StatisticsMilliseconds = 5000;

    public static void AddOrleansDashboard(this IServiceCollection services)
    {
        services.AddOrleans(orleans => orleans.AddDashboard(
            dashboard => (dashboard.HideTrace, dashboard.CounterUpdateIntervalMs) = (true, StatisticsMilliseconds)));
        services.AddSingleton<IPlacementStrategyResolver, DashboardPlacement>();
    }
}
