using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Morozov.Studies.Catalog;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

internal static class ScenarioRoutes
{
    public static void Map(RouteGroupBuilder scenarios)
    {
        scenarios.MapGet("", ListAsync).WithSummary("A page of scenarios, with their places on the axes");
        scenarios.MapGet("/{id}", GetAsync).WithSummary("A scenario's settings and files");
        scenarios.MapGet("/{id}/histogram", HistogramAsync).WithSummary("The distribution of a column over the solved replicates");
    }

    private static Task<IReadOnlyList<ScenarioEntry>> ListAsync(
        string name, string[] where, int? offset, int? limit, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var request = new ScenariosRequest { Where = where, Offset = Parameters.Within(nameof(offset), offset, 0, int.MaxValue) ?? 0 };
        return catalog.ListScenariosAsync(
            name, request with { Limit = Parameters.Within(nameof(limit), limit, 0, int.MaxValue) ?? request.Limit }, cancellation);
    }

    private static async Task<ScenarioDetails> GetAsync(
        string name, string id, bool? content, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var (entry, scenario, numericsVersion, files) = await catalog.GetScenarioAsync(name, id, cancellation);
        var described = files.Select(
            file => new ScenarioFile(file.Name, file.Hash, file.Content.Length, content == true ? file.Content : null));
        return new ScenarioDetails(entry.Id, entry.Position, entry.Coordinates, scenario, numericsVersion, [.. described]);
    }

    private static Task<Histogram> HistogramAsync(
        string name, string id, string? column, int? bins, bool? log, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var request = new HistogramRequest { Column = column ?? "error_h1_rel", Bins = bins, Logarithmic = log ?? false };
        return catalog.HistogramAsync(name, id, request, cancellation);
    }
}
