using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Posing;
using Morozov.Studies.Solving;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

internal static class SubmissionRoutes
{
    private const string IfTakenParameter = "if_taken";

    /// <summary>What is done when a different study has the name.</summary>
    private enum IfTaken { Displace, Refuse, Rename }

    public static void Map(RouteGroupBuilder api)
    {
        api.RequireRateLimiting(RequestLimits.Submissions)
            .WithMetadata(new RequestSizeLimitAttribute(RequestLimits.SubmissionBytes));
        api.MapPost("/studies", SubmitAsync).WithSummary("Store a study and set it running")
            .AddOpenApiOperationTransformer(OpenApiSetup.DescribeStudyBody);
        api.MapPost("/validate", ValidateAsync).WithSummary("Check a study and count its work, storing nothing")
            .AddOpenApiOperationTransformer(OpenApiSetup.DescribeStudyBody);
        api.MapPost("/mesh", MeshAsync).WithSummary("A mesh file's regions and boundaries, for drawing; stores nothing")
            .AddOpenApiOperationTransformer(OpenApiSetup.DescribeFileBody);
    }

    private static async Task<Created<Submitted>> SubmitAsync(
        HttpRequest request, string? name, [FromQuery(Name = IfTakenParameter)] string? ifTaken, IStudyCatalog catalog,
        CancellationToken cancellation)
    {
        var choice = Parameters.Choice<IfTaken>(IfTakenParameter, ifTaken) ?? IfTaken.Displace;
        var study = await StudyUpload.ReadAsync(request, name, cancellation);

        // ASP.NET's own span is never sampled, and would keep its children from being so. A caller's trace is joined directly.
        Activity.Current = null;
        using var call = ActivityContext.TryParse(request.Headers.TraceParent, null, isRemote: true, out var caller)
            ? Tracing.Source.StartActivity("POST /api/studies", ActivityKind.Server, caller)
            : null;
        using var trace = Tracing.StartSubmission(study.Name);
        var submission = await StoreAsync(study with { MayDisplace = choice == IfTaken.Displace });
        return TypedResults.Created(
            $"{request.PathBase}/{StudyAddress.Of(submission.Study.Name)}",
            new Submitted(submission.Study, submission.EarlierName, study.Notices));

        async Task<Submission> StoreAsync(Study named)
        {
            try
            {
                return await OwnThread.Run(() => catalog.SubmitAsync(named, cancellation), cancellation).Unwrap();
            }
            catch (NameTakenException) when (choice == IfTaken.Rename)
            {
                var free = await FreeName.BesideAsync(named.Name, catalog, cancellation);
                var source = await OwnThread.Run(() => StudyText.WithName(named.Source, free), cancellation);
                return await StoreAsync(named with { Name = free, Source = source });
            }
        }
    }

    /// <param name="preview">The position of a scenario to draw. One past the last, as an edit may leave it, stands for the last.</param>
    private static async Task<Validated> ValidateAsync(HttpRequest request, string? name, int? preview, CancellationToken cancellation)
    {
        Parameters.Within(nameof(preview), preview, 0, int.MaxValue);
        var study = await StudyUpload.ReadAsync(request, name, cancellation);
        var cost = await OwnThread.Run(() => StudyCost.Of(study, cancellation), cancellation);
        return new Validated(study.Name, study.Axes, study.Scenarios, study.Replicates, study.Realisations, study.Notices)
        {
            HasFrames = study.HasFrames,
            Goal = study.Goal,
            Facts = study.Facts,
            Estimate = new(cost.MemoryBytes, cost.Time.ProcessorSeconds, cost.WithEndingCurve?.ProcessorSeconds),
            Files = [.. study.Files.SelectMany(file => file.Sources)],
            Preview = preview is { } position
                ? await OwnThread.Run(() => PreviewOf(study, Math.Min(position, study.Points.Count - 1), cancellation), cancellation)
                : null,
        };
    }

    private static Preview PreviewOf(Study study, int position, CancellationToken cancellation)
    {
        var point = study.Points[position];
        try
        {
            RequireDrawable(point.Nodes);
            var part = PartGeometry.Of(point.Scenario, study.Files, cancellation);
            return new Preview(position, point.Coordinates, GeometryView.Of(part), null);
        }
        catch (InputException refusal)
        {
            return new Preview(position, point.Coordinates, null, refusal.Message);
        }
    }

    private static async Task<GeometryView> MeshAsync(HttpRequest request, string? path, CancellationToken cancellation)
    {
        var content = await StudyUpload.ReadFileAsync(request.Body, [], cancellation);
        return await OwnThread.Run(
            () =>
            {
                var mesh = MeshReader.ReadSimplices(content, path ?? "mesh");
                RequireDrawable(mesh.NodeCount);
                return GeometryView.Of(PartGeometry.Of(mesh));
            },
            cancellation);
    }

    public static void RequireDrawable(int nodes)
    {
        if (nodes > RequestLimits.DrawnNodes)
        {
            throw new InputException(
                $"The mesh has about {nodes:N0} nodes, and at most {RequestLimits.DrawnNodes:N0} are drawn "
                + "here. `morozov mesh FILE --out FILE.png` draws any mesh file.");
        }
    }
}
