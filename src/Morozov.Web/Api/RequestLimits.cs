using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;
using Morozov.Storage.Connecting;
using Morozov.Studies;

namespace Morozov.Web.Api;

/// <summary>Bounds what requests can take from the silo that shares this process. docs/security.md lists the same figures.</summary>
internal static class RequestLimits
{
    /// <summary>Each holds its uploads and scenarios in memory.</summary>
    public const string Submissions = "submissions";

    /// <summary>Each takes a worker and an operator.</summary>
    public const string Fields = "fields";

    /// <summary>Each holds a database connection for as long as its reader takes.</summary>
    public const string Streams = "streams";

    /// <summary>Each has a database connection of its own.</summary>
    public const string Queries = "queries";

    public const int BodyBytes = 1 << 20;

    public const int SubmissionBytes = StudyLimits.StudyFileBytes + StudyLimits.InputBytes + BodyBytes;

    public const int Uploads = 1000;

    public const int PageRows = 10_000;

    /// <summary>Of a part that is sent to a browser while its study is edited.</summary>
    public const int DrawnNodes = 100_000;

    private const int Queued = 64;

    public static void AddRequestLimits(this IServiceCollection services) => services.AddRateLimiter(limiter =>
    {
        (string, int)[] limits = [(Submissions, 2), (Fields, 2), (Streams, ConnectionBudget.Streams), (Queries, ConnectionBudget.Queries)];
        foreach (var (policy, concurrent) in limits)
            limiter.AddConcurrencyLimiter(policy, options => (options.PermitLimit, options.QueueLimit) = (concurrent, Queued));
    });
}
