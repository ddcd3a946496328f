using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;
using Orleans.Runtime.Placement;

namespace Morozov.Web.Hosting;

internal static class OrleansDashboardSetup
{
    private const int StatisticsMilliseconds = 5000;
    private const int CounterMilliseconds = 30_000;

    public static void AddOrleansDashboard(this IServiceCollection services)
    {
        services.AddOrleans(orleans => orleans.AddDashboard(
            dashboard => (dashboard.HideTrace, dashboard.CounterUpdateIntervalMs) = (true, StatisticsMilliseconds)));
        services.AddSingleton<IPlacementStrategyResolver, DashboardPlacement>();

        // Copying all of Orleans' counters every second, watched or not, is a quarter of an idle server's load. No option sets the pace.
        var host = typeof(DashboardOptions).Assembly.GetType("Orleans.Dashboard.DashboardHost");
        if (host?.GetProperty("ExportIntervalMilliseconds", BindingFlags.Instance | BindingFlags.NonPublic) is not { } interval)
            return;
        services.AddSingleton(host, provider =>
        {
            var created = ActivatorUtilities.CreateInstance(provider, host);
            interval.SetValue(created, CounterMilliseconds);
            return created;
        });
    }
}
