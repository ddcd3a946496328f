using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Morozov.Reports.Pages;
using Morozov.Reports.Plots;
using Morozov.Reports.Tables;
using Morozov.Studies.Catalog;

namespace Morozov.Web.Api;

/// <summary>The routes that draw conclusions from a study's results.</summary>
internal static class FindingRoutes
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapGet("/best", BestAsync)
            .WithSummary("The scenario with the lowest mean, and those that the replicates cannot tell from it");
        study.MapGet("/importance", ImportanceAsync).WithSummary("Each axis's share of a quantity's variance");
        study.MapGet("/warnings", WarningsAsync).WithSummary("The warnings, with like ones taken together");
        study.MapGet("/notices", NoticesAsync).WithSummary("The messages of solved results, with like ones taken together");
        study.MapGet("/report", ReportAsync).WithSummary("One self-contained HTML page on the study")
            .Produces<string>(contentType: "text/html").RequireRateLimiting(RequestLimits.Fields);
    }

    private static Task<Ranking> BestAsync(
        string name, string? column, string[] where, IStudyCatalog catalog, CancellationToken cancellation) =>
        catalog.RankAsync(name, new RankingRequest { Column = column, Where = where }, cancellation);

    private static Task<Importance> ImportanceAsync(
        string name, string? column, string[] where, IStudyCatalog catalog, CancellationToken cancellation) =>
        Importance.ReadAsync(catalog, name, column, where, cancellation);

    private static Task<RemarkDigest> WarningsAsync(string name, IStudyCatalog catalog, CancellationToken cancellation) =>
        RemarkDigest.WarningsAsync(catalog, name, cancellation);

    private static Task<RemarkDigest> NoticesAsync(string name, IStudyCatalog catalog, CancellationToken cancellation) =>
        RemarkDigest.NoticesAsync(catalog, name, cancellation);

    private static async Task<IResult> ReportAsync(string name, IStudyCatalog catalog, Recomputation solver, HttpContext context)
    {
        var page = await StudyReport.BuildAsync(catalog, name, solver, context.RequestAborted);
        return Results.Bytes(page, Download.OfferPage(context.Response, $"{name}-report"));
    }
}
