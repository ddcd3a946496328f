using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Grains;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Work;

/// <summary>Carries the business of this silo's scenario grains, to the database and to the studies, in batches.</summary>
internal sealed class ScenarioOffice
{
    private readonly Batcher<(Claim Claim, StrongBox<ScenarioRecord?> Answer)> _claims;
    private readonly Batcher<Claim> _releases;
    private readonly Batcher<(long Study, BlockReport Report)> _reports;
    private readonly ILogger _logger;

    public ScenarioOffice(WorkStore store, IGrainFactory grains, TimeProvider time, ILogger<ScenarioOffice> logger)
    {
        _logger = logger;
        _claims = new(
            async batch =>
            {
                var records = await store.ClaimAsync(batch.ConvertAll(entry => entry.Claim), CancellationToken.None);
                batch.ForEach(entry => entry.Answer.Value = records.GetValueOrDefault(entry.Claim.ScenarioId));
            },
            time);
        _releases = new(batch => store.ReleaseAsync(batch, CancellationToken.None), time);
        _reports = new(
            batch => Task.WhenAll(batch.GroupBy(entry => entry.Study, entry => entry.Report)
                .Select(study => grains.GetGrain<IStudyGrain>(study.Key).Report([.. study]))),
            time);
    }

    /// <summary>Records the claim and reads its scenario; null if that has been deleted.</summary>
    public async Task<ScenarioRecord?> ClaimAsync(Claim claim)
    {
        var answer = new StrongBox<ScenarioRecord?>();
        await _claims.AddAsync((claim, answer));
        return answer.Value;
    }

    /// <summary>A claim that cannot be withdrawn now goes when its silo leaves.</summary>
    public Task ReleaseAsync(Claim claim) => TryAsync(_releases.AddAsync(claim), "Releasing a claim");

    /// <summary>A report that is lost only delays: a study asks after every block that it has not heard of.</summary>
    public void Tell(long study, BlockReport report) => _ = TryAsync(_reports.AddAsync((study, report)), "Reporting a block");

    private async Task TryAsync(Task sending, string action)
    {
        try
        {
            await sending.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            _logger.Setback(error, action);
        }
    }
}
