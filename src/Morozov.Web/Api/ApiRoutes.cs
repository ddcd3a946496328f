using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Morozov.Cluster;
using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies;
using Morozov.Studies.Scenarios;
using Morozov.Web.Hosting;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

/// <summary>The routes under /api, and the probes.</summary>
internal static class ApiRoutes
{
    public const string Prefix = "/api";

    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup(Prefix);
        int[] errors = [StatusCodes.Status400BadRequest, StatusCodes.Status404NotFound, StatusCodes.Status503ServiceUnavailable];
        foreach (var status in errors)
            api.WithMetadata(new ProducesResponseTypeMetadata(status, typeof(Problem), [Problem.ContentType]));

        SubmissionRoutes.Map(api.MapGroup("").WithTags("Studies"));
        StudyRoutes.Map(api.MapGroup("/studies").WithTags("Studies"));
        ResultRoutes.Map(api.MapGroup("").WithTags("Results"));
        FindingRoutes.Map(api.MapGroup("/studies/{name}").WithTags("Results"));
        SearchRoutes.Map(api.MapGroup("/studies/{name}").WithTags("Results"));
        PlotRoute.Map(api.MapGroup("/studies/{name}").WithTags("Results"));
        ScenarioRoutes.Map(api.MapGroup("/studies/{name}/scenarios").WithTags("Scenarios"));
        FieldRoutes.Map(api.MapGroup("/studies/{name}/scenarios/{id}").WithTags("Scenarios"));
        MapServer(api.MapGroup("").WithTags("Server"));
    }

    public static void MapProbes(this IEndpointRouteBuilder routes)
    {
        var probes = routes.MapGroup("").WithTags("Server").AllowAnonymous();
        probes.MapGet("/healthz", () => "ok\n").WithSummary("Whether the process answers");
        probes.MapGet("/readyz", Ready).WithSummary("Whether the silo is in the cluster, is not draining, and reaches the database");
    }

    private static void MapServer(RouteGroupBuilder api)
    {
        api.MapGet("/server", (WebSettings web) => new ServerInfo(ProductVersion.Current, ResultVersions.Current, web.Token is not null))
            .WithSummary("The server's versions");
        api.MapGet("/cluster", (Database database, CancellationToken cancellation) => ClusterView.ReadAsync(database, cancellation))
            .WithSummary("The silos, and recent failures");
        api.MapGet("/examples", () => StudyExamples.All.Select(example => new Example(example.Name, example.Text)))
            .WithSummary("Studies that need no other file");
        api.MapGet("/vocabulary", () => Vocabulary.Read() with { SettingColumns = ResultSettings.Names })
            .WithSummary("The labels, units and formats of quantities, and the help of settings");
        api.MapGet("/schema", () => Results.Text(StudySchema.Json, "application/schema+json"))
            .WithSummary("The JSON Schema of a study file");
    }

    private static IResult Ready(SiloHealth health) => health.IsReady
        ? Results.Text("ready\n")
        : Problems.Create(StatusCodes.Status503ServiceUnavailable, ProblemCodes.Unavailable, "The silo is not ready.").ToResult();

    private sealed record ServerInfo(string Version, int NumericsVersion, bool NeedsToken)
    {
        public int UploadBytes { get; } = StudyLimits.InputBytes;
    }

    private sealed record Example(string Name, string Text);
}
