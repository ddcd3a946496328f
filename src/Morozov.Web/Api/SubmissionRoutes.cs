using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Morozov.Cluster.Telemetry;
using Morozov.Studies.Catalog;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

internal static class SubmissionRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.RequireRateLimiting(RequestLimits.Submissions)
            .WithMetadata(new RequestSizeLimitAttribute(RequestLimits.SubmissionBytes))
            .AddOpenApiOperationTransformer(OpenApiSetup.DescribeStudyBody);
        api.MapPost("/studies", SubmitAsync).WithSummary("Store a study and set it running");
        api.MapPost("/validate", ValidateAsync).WithSummary("Check a study and count its work, storing nothing");
    }

    private static async Task<Created<Submitted>> SubmitAsync(
        HttpRequest request, string? name, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var study = await StudyUpload.ReadAsync(request, name, cancellation);

        // ASP.NET's own span is never sampled, and would keep its children from being so. A caller's trace is joined directly.
        Activity.Current = null;
        using var call = ActivityContext.TryParse(request.Headers.TraceParent, null, isRemote: true, out var caller)
            ? Tracing.Source.StartActivity("POST /api/studies", ActivityKind.Server, caller)
            : null;
        using var trace = Tracing.StartSubmission(study.Name);
        var submission = await OwnThread.Run(() => catalog.SubmitAsync(study, cancellation), cancellation).Unwrap();
        return TypedResults.Created(
            $"{request.PathBase}/{StudyAddress.Of(study.Name)}", new Submitted(submission.Study, submission.EarlierName, study.Notices));
    }

    private static async Task<Validated> ValidateAsync(HttpRequest request, string? name, CancellationToken cancellation)
    {
        var study = await StudyUpload.ReadAsync(request, name, cancellation);
        return new Validated(study.Name, study.Axes, study.Points.Count, study.Replicates, study.Realisations, study.Notices);
    }
}
