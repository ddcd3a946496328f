using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Morozov.Reports.Searches;
using Morozov.Studies.Catalog;
using Morozov.Studies.Domains;

namespace Morozov.Web.Api;

/// <param name="Geometry">Its sensors are those of the best scenario, and then one for each place that was tried.</param>
/// <param name="Tried">For each of those places, the index of the sensor that stood there.</param>
internal sealed record TriedView(GeometryView Geometry, IReadOnlyList<int> Tried);

internal static class SearchRoutes
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapGet("/search", HistoryAsync).WithSummary("What each search has tried, and its best scenario as lines of a study file");
        study.MapGet("/search/places", PlacesAsync).WithSummary("The part, with the places that a search tried for its sensors")
            .RequireRateLimiting(RequestLimits.Fields);
    }

    private static Task<SearchHistory> HistoryAsync(string name, IStudyCatalog catalog, CancellationToken cancellation) =>
        catalog.GetSearchAsync(name, cancellation);

    /// <param name="search">Counted from 1.</param>
    private static async Task<TriedView> PlacesAsync(string name, int? search, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var history = await catalog.GetSearchAsync(name, cancellation);
        var path = history.Searches[(Parameters.Within(nameof(search), search, 1, history.Searches.Count) ?? 1) - 1];
        var (part, tried) = await TriedPlaces.ReadAsync(catalog, name, history, path, cancellation)
            ?? throw new NotFoundException("The search moves no sensor, or has solved no scenario yet.");
        var sensors = part.Domain.Sensors;
        SubmissionRoutes.RequireDrawable(part.Domain.Mesh.NodeCount);
        var marks = tried.Select(one => new Sensor($"{sensors[one.Sensor].Name} in scenario {one.Trial}", one.Place));
        var geometry = await OwnThread.Run(
            () => GeometryView.Of(part with { Domain = part.Domain with { Sensors = [.. sensors, .. marks] } }), cancellation);
        return new TriedView(geometry, [.. tried.Select(one => one.Sensor)]);
    }
}
