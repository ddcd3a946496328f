using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Morozov.Numerics;
using Morozov.Reports.Exports;
using Morozov.Reports.Tables;
using Morozov.Studies.Catalog;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

internal static class ResultRoutes
{
    private const int DefaultPageRows = 100;

    private static readonly string[] DefaultStatistics = ["error_h1_rel", "error_obs_rel", "epsilon"];

    private static readonly string[] CurveColumns =
    [
        "scenario", "replicate", "status", "epsilon", "delta", "data_norm", "perp_norm",
        "curve_epsilon", "curve_discrepancy", "curve_error", "curve_score", "frame", "sigma", "morozov_epsilon",
    ];

    public static void Map(RouteGroupBuilder api)
    {
        var study = api.MapGroup("/studies/{name}");
        study.MapGet("/contents", ContentsAsync).WithSummary("The quantities and probes that a study has stored");
        study.MapGet("/statistics", StatisticsAsync).WithSummary("Means, deviations and 95% intervals over replicates");
        study.MapGet("/table", TableAsync).WithSummary("The statistics as text, markdown, csv or latex")
            .Produces<string>(contentType: "text/plain", additionalContentTypes: ["text/markdown", "text/csv", "application/x-latex"]);
        study.MapGet("/results", ResultsAsync).WithSummary("A page of realisations")
            .Produces<ResultsPage>().RequireRateLimiting(RequestLimits.Streams);
        study.MapGet("/curves", CurvesAsync).WithSummary("A page of realisations, with only their curves and reference levels")
            .Produces<ResultsPage>().RequireRateLimiting(RequestLimits.Streams);
        Streams(study.MapGet("/export", ExportAsync).WithSummary("Every realisation as json, csv, parquet, text, markdown or ndjson"));
        Streams(study.MapGet("/probes", ProbesAsync).WithSummary("Every value of the probes, in the formats of an export"));
        study.MapGet("/budget", BudgetAsync).WithSummary("What each probe's variance is owed to, the chief cause first");
        Streams(api.MapPost("/query", QueryAsync), RequestLimits.Queries).WithSummary("Read-only SQL, in the formats of an export")
            .AddOpenApiOperationTransformer(OpenApiSetup.DescribeQueryBody);
    }

    private static RouteHandlerBuilder Streams(RouteHandlerBuilder route, string limit = RequestLimits.Streams) => route
        .Produces<Stream>(contentType: "application/json", additionalContentTypes: ["text/csv", Download.Parquet, RowStream.ContentType])
        .RequireRateLimiting(limit);

    private static Task<StudyContents> ContentsAsync(string name, IStudyCatalog catalog, CancellationToken cancellation) =>
        catalog.GetContentsAsync(name, cancellation);

    private static Task<Aggregation> StatisticsAsync(
        string name, string? by, string? columns, string[] where, string? sort, bool? descending, bool? matching, int? offset, int? limit,
        IStudyCatalog catalog, CancellationToken cancellation)
    {
        var request = new AggregationRequest
        {
            By = Parameters.Names(by),
            Columns = Parameters.Names(columns) ?? DefaultStatistics,
            Where = where,
            Sort = sort,
            Descending = descending ?? false,
            OnlyMatching = matching ?? false,
            Offset = offset ?? 0,
            Limit = limit,
        };
        return catalog.AggregateAsync(name, request, cancellation);
    }

    private static async Task<IResult> TableAsync(
        string name, string? format, string? by, string? columns, string[] where, string? sort, bool? descending, int? limit,
        IStudyCatalog catalog, HttpContext context)
    {
        var chosen = Parameters.Choice<TableFormat>(nameof(format), format) ?? TableFormat.Text;
        var request = new TableRequest
        {
            By = Parameters.Names(by),
            Columns = Parameters.Names(columns),
            Where = where,
            Sort = sort,
            Descending = descending ?? false,
            Limit = limit,
            PreviewRows = null,
        };
        await using var text = new StringWriter();
        await StudyTable.WriteAsync(catalog, name, request, chosen, text, context.RequestAborted);
        return Results.Text(text.ToString(), Download.Offer(context.Response, $"{name}-table", chosen));
    }

    private static Task CurvesAsync(string name, string[] where, long? offset, int? limit, IStudyCatalog catalog, HttpContext context) =>
        ResultsAsync(name, string.Join(',', CurveColumns), where, offset, limit, catalog, context);

    private static async Task ResultsAsync(
        string name, string? columns, string[] where, long? offset, int? limit, IStudyCatalog catalog, HttpContext context)
    {
        var size = Parameters.Within(nameof(limit), limit, 1, RequestLimits.PageRows) ?? DefaultPageRows;

        // One row more than the page shows whether another page follows.
        var request = Request(columns, where, offset, size + 1);
        await using var rows = await catalog.ReadResultsAsync(name, request, context.RequestAborted);
        await RowWriters.WritePageAsync(rows, request.Offset, size, context.Response, context.RequestAborted);
    }

    private static async Task ExportAsync(
        string name, string? format, string? columns, string[] where, long? offset, long? limit, IStudyCatalog catalog, HttpContext context)
    {
        var chosen = ExportFormatOf(format);
        await using var rows = await catalog.ReadResultsAsync(name, Request(columns, where, offset, limit), context.RequestAborted);
        await SendAsync(rows, chosen, name, context);
    }

    private static async Task ProbesAsync(
        string name, string? format, string[] probe, string? against, string[] where, long? limit, IStudyCatalog catalog,
        HttpContext context)
    {
        var chosen = ExportFormatOf(format);
        var most = Parameters.Within(nameof(limit), limit, 0, long.MaxValue);
        var request = new ProbesRequest { Probes = probe, Against = against, Where = where, Limit = most };
        await using var rows = await catalog.ReadProbesAsync(name, request, context.RequestAborted);
        await SendAsync(rows, chosen, $"{name}-probes", context);
    }

    private static Task<IReadOnlyList<ProbeBudget>> BudgetAsync(
        string name, string[] where, int? limit, IStudyCatalog catalog, CancellationToken cancellation) =>
        catalog.ReadBudgetAsync(name, new BudgetRequest { Where = where, Limit = limit }, cancellation);

    private static async Task QueryAsync(string? format, int? limit, IStudyCatalog catalog, HttpContext context)
    {
        var chosen = ExportFormatOf(format);
        var most = Parameters.Within(nameof(limit), limit, 1, int.MaxValue);
        await using var rows = await catalog.QueryAsync(await ReadSqlAsync(context.Request), context.RequestAborted);
        await SendAsync(most is null ? rows : new RowSet(rows.Columns, rows.Rows.Take(most.Value)), chosen, "query", context);
    }

    private static ResultsRequest Request(string? columns, string[] where, long? offset, long? limit) => new()
    {
        Columns = Parameters.Names(columns),
        Where = where,
        Offset = Parameters.Within(nameof(offset), offset, 0, long.MaxValue) ?? 0,
        Limit = Parameters.Within(nameof(limit), limit, 0, long.MaxValue),
    };

    /// <summary>Null for the row stream, which is the API's own format.</summary>
    private static ExportFormat? ExportFormatOf(string? format) =>
        format == RowStream.Format ? null : Parameters.Choice<ExportFormat>(nameof(format), format, RowStream.Format) ?? ExportFormat.Json;

    private static async Task SendAsync(RowSet rows, ExportFormat? format, string fileName, HttpContext context)
    {
        if (format is not { } chosen)
        {
            await RowWriters.WriteStreamAsync(rows, context.Response, context.RequestAborted);
            return;
        }

        context.Response.ContentType = Download.Offer(context.Response, fileName, chosen);
        await RowExporter.WriteAsync(rows, chosen, context.Response.Body, context.RequestAborted);
    }

    private static async Task<string> ReadSqlAsync(HttpRequest request)
    {
        using var reader = new StreamReader(request.Body, Encoding.UTF8);
        var body = await reader.ReadToEndAsync(request.HttpContext.RequestAborted);
        if (!request.HasJsonContentType())
            return body;

        const string Advice = """Send {"sql": "SELECT ..."} as JSON, or the SQL itself as text.""";
        try
        {
            return JsonSerializer.Deserialize<QueryRequest>(body, WireJson.Options)?.Sql ?? throw new InputException(Advice);
        }
        catch (JsonException)
        {
            throw new InputException(Advice);
        }
    }

    /// <summary>The shape that <see cref="RowWriters.WritePageAsync"/> streams, for the OpenAPI document.</summary>
    private sealed record ResultsPage(IReadOnlyList<Column> Columns, IReadOnlyList<Dictionary<string, object?>> Rows, long? NextOffset);
}
