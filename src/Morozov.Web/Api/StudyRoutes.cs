using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using Morozov.Numerics;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Web.Api;

internal static class StudyRoutes
{
    private const string Bytes = "application/octet-stream";
    private const int ListedAxisValues = 200;

    private static readonly TimeSpan EventInterval = TimeSpan.FromMilliseconds(500);

    public static void Map(RouteGroupBuilder studies)
    {
        studies.MapGet("", (IStudyCatalog catalog, CancellationToken cancellation) => catalog.ListAsync(cancellation))
            .WithSummary("The status of every study");
        studies.MapGet("/{name}", GetAsync).WithSummary("A study's status");
        studies.MapGet("/{name}/details", DetailsAsync).WithSummary("A study's text, its files, and the values of its axes");
        studies.MapGet("/{name}/file", FileAsync).WithSummary("One of a study's meshes or measurements")
            .Produces<Stream>(contentType: Bytes).RequireRateLimiting(RequestLimits.Streams);
        studies.MapGet("/{name}/copy", CopyAsync).WithSummary("A study's text under a name that is free; stores nothing");
        studies.MapGet("/{name}/events", WatchAsync).WithSummary("The status twice a second, until the study stops");
        studies.MapPost("/{name}/cancel", CancelAsync).WithSummary("Stop a study, keeping what it has stored");
        studies.MapPost("/{name}/resume", ResumeAsync).WithSummary("Set a study running again, and retry what failed");
        studies.MapDelete("/{name}", DeleteAsync).WithSummary("Remove a study, and the results that no other study uses");
    }

    private static Task<StudyStatus> GetAsync(string name, IStudyCatalog catalog, CancellationToken cancellation) =>
        catalog.GetAsync(name, cancellation);

    private static Task<StudyDetails> DetailsAsync(string name, Database database, CancellationToken cancellation) =>
        StudyDetails.ReadAsync(database, name, ListedAxisValues, cancellation);

    private static async Task<IResult> FileAsync(string name, string? path, Database database, CancellationToken cancellation) =>
        path is null
            ? throw new InputException("Give path, as the study names the file. The study's details list them.")
            : Results.File(await StudyDetails.ReadFileAsync(database, name, path, cancellation), Bytes, path.Split('/', '\\')[^1]);

    private static async Task<Copy> CopyAsync(string name, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var source = await catalog.GetSourceAsync(name, cancellation);
        var free = await FreeName.BesideAsync(name, catalog, cancellation);
        return new Copy(free, await OwnThread.Run(() => StudyText.WithName(source, free), cancellation));
    }

    private static Task<StudyStatus> CancelAsync(string name, IStudyCatalog catalog, CancellationToken cancellation) =>
        catalog.CancelAsync(name, cancellation);

    private static Task<StudyStatus> ResumeAsync(string name, IStudyCatalog catalog, CancellationToken cancellation) =>
        catalog.ResumeAsync(name, cancellation);

    private static async Task<NoContent> DeleteAsync(string name, IStudyCatalog catalog, CancellationToken cancellation)
    {
        await catalog.DeleteAsync(name, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<ServerSentEventsResult<StudyStatus>> WatchAsync(
        string name, IStudyCatalog catalog, IHostApplicationLifetime lifetime, CancellationToken cancellation)
    {
        // Read before the stream starts, so that an unknown study is a plain 404.
        var first = await catalog.GetAsync(name, cancellation);
        return TypedResults.ServerSentEvents(StatusesAsync(first, catalog, lifetime, cancellation));
    }

    private static async IAsyncEnumerable<SseItem<StudyStatus>> StatusesAsync(
        StudyStatus status, IStudyCatalog catalog, IHostApplicationLifetime host, [EnumeratorCancellation] CancellationToken cancellation)
    {
        yield return new SseItem<StudyStatus>(status);
        while (status.IsActive && !host.ApplicationStopping.IsCancellationRequested)
        {
            await Task.Delay(EventInterval, cancellation);
            status = await catalog.GetAsync(status.Name, cancellation);
            yield return new SseItem<StudyStatus>(status);
        }
    }

    private sealed record Copy(string Name, string Source);
}
