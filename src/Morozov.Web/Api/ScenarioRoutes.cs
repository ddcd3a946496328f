using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Morozov.Cluster;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Exports;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Plots;
using Morozov.Studies.Catalog;
using Morozov.Web.Wire;
using FieldRows = Morozov.Reports.Fields.FieldRows;

namespace Morozov.Web.Api;

internal static class ScenarioRoutes
{
    public static void Map(RouteGroupBuilder scenarios)
    {
        scenarios.MapGet("", ListAsync).WithSummary("A page of scenarios, with their places on the axes");
        scenarios.MapGet("/{id}", GetAsync).WithSummary("A scenario's settings and files");
        scenarios.MapGet("/{id}/histogram", HistogramAsync).WithSummary("The distribution of a column over the solved replicates");
        scenarios.MapGet("/{id}/field", FieldAsync).WithSummary("One realisation on its mesh, computed afresh")
            .RequireRateLimiting(RequestLimits.Fields);
        scenarios.MapGet("/{id}/fit", FitAsync).WithSummary("One realisation's readings, measured and fitted, in a format of the export")
            .RequireRateLimiting(RequestLimits.Fields);
        scenarios.MapGet("/{id}/l-curve", LCurveAsync).WithSummary("One realisation's L-curve with each rule's choice, computed afresh")
            .RequireRateLimiting(RequestLimits.Fields);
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

    private static async Task<FieldView> FieldAsync(
        string name, string id, int? replicate, int? step, string? slice, bool? sd, IStudyCatalog catalog, FieldService fields,
        CancellationToken cancellation)
    {
        var plane = slice is null ? null : SlicePlane.Parse(slice, nameof(slice));
        var (stored, chosenReplicate) = await FindAsync(name, id, replicate, catalog, cancellation);
        var lastStep = stored.Scenario.Time?.Steps ?? 0;
        var chosenStep = Parameters.Within(nameof(step), step, 0, lastStep) ?? lastStep;
        return FieldView.Of(await fields.ComputeAsync(stored, chosenReplicate, sd ?? false, cancellation), chosenStep, plane);
    }

    private static async Task FitAsync(
        string name, string id, int? replicate, string? format, IStudyCatalog catalog, FieldService fields, HttpContext context)
    {
        var chosen = Parameters.Choice(nameof(format), format, ExportFormat.Json);
        var (stored, chosenReplicate) = await FindAsync(name, id, replicate, catalog, context.RequestAborted);
        await using var rows = FieldRows.Fit(await fields.ComputeAsync(stored, chosenReplicate, context.RequestAborted));
        context.Response.ContentType = Download.Offer(context.Response, $"{name}-fit", chosen);
        await RowExporter.WriteAsync(rows, chosen, context.Response.Body, context.RequestAborted);
    }

    private static async Task<LCurve> LCurveAsync(
        string name, string id, int? replicate, IStudyCatalog catalog, FieldService fields, CancellationToken cancellation)
    {
        var (stored, chosenReplicate) = await FindAsync(name, id, replicate, catalog, cancellation);
        var curve = await fields.LCurveAsync(stored, chosenReplicate, cancellation);

        // JSON has no NaN.
        double[] Finite(double[] values) => [.. values.Where((_, i) => double.IsFinite(curve.Discrepancy[i] + curve.Norm[i]))];
        return new LCurve(Finite(curve.Epsilon), Finite(curve.Discrepancy), Finite(curve.Norm), curve.Choices);
    }

    /// <summary>A realisation that this server can compute again.</summary>
    private static async Task<(StoredScenario Stored, int Replicate)> FindAsync(
        string name, string id, int? replicate, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var study = await catalog.GetAsync(name, cancellation);
        var stored = await Recomputation.LoadAsync(catalog, name, id, cancellation);
        return (stored, Parameters.Within(nameof(replicate), replicate, 0, study.Replicates - 1) ?? 0);
    }
}
