using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Morozov.Reports.Drawing;
using Morozov.Reports.Plots;
using Morozov.Studies.Catalog;

namespace Morozov.Web.Api;

/// <summary>The figures of <c>morozov plot</c>, with its flags as parameters.</summary>
internal static class PlotRoute
{
    private const string XScale = "x_scale", YScale = "y_scale";

    public static void Map(RouteGroupBuilder study) => study.MapGet("/plot", PlotAsync).WithSummary("A figure as svg, png or pdf")
        .Produces<Stream>(contentType: Download.Images[0], additionalContentTypes: Download.Images[1..])
        .RequireRateLimiting(RequestLimits.Fields);

    private static async Task<IResult> PlotAsync(
        string name, string? format, string? kind, string? x, string? y, string? by, string? band, string[] where, string? scenario,
        int? replicate, string? frame, [FromQuery(Name = XScale)] string? xScale, [FromQuery(Name = YScale)] string? yScale, string? title,
        string[] probe, string? against, IStudyCatalog catalog, Recomputation solver, HttpContext context)
    {
        var image = Parameters.Choice<ImageFormat>(nameof(format), format) ?? ImageFormat.Svg;
        var request = new PlotRequest
        {
            Kind = Parameters.Choice<PlotKind>(nameof(kind), kind),
            Choice = new RealisationChoice { Where = where, Scenario = scenario, Replicate = replicate, Frame = frame },
            X = x,
            Y = y,
            By = Parameters.Names(by),
            Probes = probe is [] ? null : probe,
            Against = against,
            Band = Parameters.Choice<BandKind>(nameof(band), band),
            XScale = Parameters.Choice<AxisScale>(XScale, xScale),
            YScale = Parameters.Choice<AxisScale>(YScale, yScale),
            Title = title,
        };
        var figure = await StudyPlot.DrawAsync(catalog, name, request, solver, Download.Notifier(context.Response), context.RequestAborted);
        var content = await OwnThread.Run(() => figure.Encode(image), context.RequestAborted);
        return Results.Bytes(content, Download.Offer(context.Response, $"{name}-{figure.FileSuffix}", image));
    }
}
