using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Exports;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Plots;
using Morozov.Studies.Catalog;
using Panel = Morozov.Reports.Fields.FieldView;

namespace Morozov.Web.Api;

/// <summary>The routes that solve one realisation again.</summary>
internal static class FieldRoutes
{
    private const string Json = "json";
    private const int BufferedBytes = 32 << 20;

    public static void Map(RouteGroupBuilder scenario)
    {
        scenario.RequireRateLimiting(RequestLimits.Fields);
        scenario.MapGet("/field", FieldAsync).WithSummary("One realisation on its mesh, computed afresh: json, a picture, vtu or csv")
            .Produces<FieldView>(contentType: "application/json", additionalContentTypes: [.. Download.Images, Download.Vtu, "text/csv"]);
        scenario.MapGet("/fit", FitAsync).WithSummary("One realisation's readings, measured and fitted, in a format of the export");
        scenario.MapGet("/l-curve", LCurveAsync).WithSummary("One realisation's L-curve with each rule's choice, computed afresh");
        scenario.MapGet("/matrices", MatricesAsync).WithSummary("One realisation's matrices and readings, with a study of them, as a zip")
            .Produces<Stream>(contentType: Download.Zip);
    }

    private static async Task<IResult> FieldAsync(
        string name, string id, int? replicate, string? frame, int? step, string? slice, bool? sd, string? format, string? show,
        string? view, string? title, string? scale, IStudyCatalog catalog, Recomputation solver, HttpContext context)
    {
        var cancellation = context.RequestAborted;
        var solid = new SolidView(
            slice is null ? null : SlicePlane.Parse(slice, nameof(slice)), view is null ? null : Viewpoint.Parse(view, nameof(view)));
        var file = FileOf(format, show, title, scale, solid);
        if (file is { Image: not null } or { IsFitTable: true } && sd is not null)
            throw new InputException("sd is for the values at the nodes. Leave it out; show=sd draws the deviation.");

        var chosen = await FindAsync(name, id, replicate, frame, catalog, context);
        var lastStep = chosen.Stored.Scenario.Time?.Steps ?? 0;
        Parameters.Within(nameof(step), step, 0, lastStep);
        if (file is null)
        {
            string? notice = null;
            var warned = chosen with { Warn = chosen.Warn + (text => notice = text) };
            var values = await solver.FieldAsync(warned, _ => sd ?? false, cancellation);
            return Results.Ok(FieldView.Of(values, step ?? lastStep, solid.Slice) with { Notice = notice });
        }

        if (file.IsFitTable && step is not null)
            throw new InputException("The table of the fit holds every reading, at its own time. Leave out step.");
        var field = await StudyField.ComputeAsync(
            catalog, name, ChoiceOf(chosen), solver, stored => sd ?? file.NeedsDeviation(stored), chosen.Warn, cancellation);
        var write = await OwnThread.Run(() => file.Prepare(field, step), cancellation);

        // A grid is written without awaiting, which must not hold a thread for a slow client. A large one spills to disk.
        await using var buffer = new FileBufferingWriteStream(BufferedBytes);
        await write(buffer, cancellation);
        context.Response.ContentType = Download.Offer(context.Response, $"{name}-{file.FileSuffix(field, step)}", file);
        await buffer.DrainBufferAsync(context.Response.Body, cancellation);
        return Results.Empty;
    }

    /// <summary>Null for the API's own JSON.</summary>
    private static FieldFile? FileOf(string? format, string? show, string? title, string? scale, SolidView solid)
    {
        if (format is null || format.Equals(Json, StringComparison.OrdinalIgnoreCase))
        {
            return (show ?? title ?? scale) is null && solid.From is null
                ? null
                : throw new InputException("show, view, scale and title are for pictures. Leave them out, or give format=svg, png or pdf.");
        }

        var formats = Enum.GetValues<FieldFormat>().Except([FieldFormat.Pvd]);
        var panels = Parameters.Names(show)?.DefaultIfEmpty("")
            .Select(word => Parameters.Among(nameof(show), word, Enum.GetValues<Panel>()));
        var file = new FieldFile(Parameters.Among(nameof(format), format, formats, Json))
        {
            Views = panels?.Distinct().ToList(),
            Title = title,
            Solid = solid,
            Scale = scale is null ? null : ValueRange.Parse(scale, nameof(scale)),
        };
        file.Check();
        return file.Image is not null || solid == new SolidView()
            ? file
            : throw new InputException($"slice and view are for pictures, and {format} holds the whole mesh. Leave them out.");
    }

    private static async Task FitAsync(
        string name, string id, int? replicate, string? frame, string? format, IStudyCatalog catalog, Recomputation solver,
        HttpContext context)
    {
        var chosenFormat = Parameters.Choice<ExportFormat>(nameof(format), format) ?? ExportFormat.Json;
        var cancellation = context.RequestAborted;
        var chosen = await FindAsync(name, id, replicate, frame, catalog, context);
        await using var rows = FieldRows.Fit(await solver.FieldAsync(chosen, _ => false, cancellation));
        var suffix = await ChoiceOf(chosen).FileSuffixAsync(catalog, name, "fit", cancellation);
        context.Response.ContentType = Download.Offer(context.Response, $"{name}-{suffix}", chosenFormat);
        await RowExporter.WriteAsync(rows, chosenFormat, context.Response.Body, cancellation);
    }

    private static async Task<LCurve> LCurveAsync(
        string name, string id, int? replicate, string? frame, IStudyCatalog catalog, Recomputation solver, HttpContext context)
    {
        var chosen = await FindAsync(name, id, replicate, frame, catalog, context);
        var curve = await solver.LCurveAsync(chosen, context.RequestAborted);

        // JSON has no NaN.
        double[] Finite(double[] values) => [.. values.Where((_, i) => double.IsFinite(curve.Discrepancy[i] + curve.Norm[i]))];
        return new LCurve(Finite(curve.Epsilon), Finite(curve.Discrepancy), Finite(curve.Norm), curve.Choices);
    }

    private static async Task MatricesAsync(
        string name, string id, int? replicate, string? frame, IStudyCatalog catalog, Recomputation solver, HttpContext context)
    {
        var cancellation = context.RequestAborted;
        var chosen = await FindAsync(name, id, replicate, frame, catalog, context);
        var export = await solver.ExportAsync(name, chosen, cancellation);
        await using var buffer = new FileBufferingWriteStream(BufferedBytes);
        await OwnThread.Run(() => export.Zip(buffer), cancellation);
        var suffix = await ChoiceOf(chosen).FileSuffixAsync(catalog, name, "matrices", cancellation);
        context.Response.ContentType = Download.OfferZip(context.Response, $"{name}-{suffix}");
        await buffer.DrainBufferAsync(context.Response.Body, cancellation);
    }

    private static RealisationChoice ChoiceOf(StoredRealisation chosen) =>
        new() { Scenario = chosen.Stored.Entry.Id, Replicate = chosen.Replicate };

    private static async Task<StoredRealisation> FindAsync(
        string name, string id, int? replicate, string? frame, IStudyCatalog catalog, HttpContext context)
    {
        var cancellation = context.RequestAborted;
        var study = await catalog.GetAsync(name, cancellation);
        var stored = await catalog.GetScenarioAsync(name, id, cancellation);
        var choice = new RealisationChoice { Scenario = stored.Entry.Id, Replicate = replicate, Frame = frame };
        var chosen = await choice.ReplicateAsync(catalog, study, cancellation);
        return await StoredRealisation.LoadAsync(catalog, name, stored, chosen, Download.Notifier(context.Response), cancellation);
    }
}
