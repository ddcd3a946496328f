using Microsoft.Extensions.Caching.Memory;
using Morozov.Cluster;
using Morozov.Reports.Plots;
using Morozov.Studies.Catalog;
using Morozov.Studies.Solving;

namespace Morozov.Web.Api;

/// <summary>Solves for figures on the silo's workers, within its memory budget.</summary>
internal sealed class SiloRecomputation(FieldService fields) : Recomputation, IDisposable
{
    private const long KeptBytes = 128 << 20;

    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(2);

    /// <summary>A page that plays asks for one field at each of its times, and would otherwise have it solved for each.</summary>
    private readonly MemoryCache _recent = new(new MemoryCacheOptions { SizeLimit = KeptBytes });

    public void Dispose() => _recent.Dispose();

    protected override async Task<ScenarioField> SolveFieldAsync(
        StoredScenario stored, int replicate, bool withDeviation, CancellationToken cancellation) =>
        (await _recent.GetOrCreateAsync((stored.Entry.Id, replicate, withDeviation), async entry =>
        {
            var field = await base.SolveFieldAsync(stored, replicate, withDeviation, cancellation);
            (entry.Size, entry.SlidingExpiration) = (BytesOf(field), KeptFor);
            return field;
        }))!;

    protected override Task<T> RunAsync<T>(StoredScenario stored, Func<ScenarioOperator, T> compute, CancellationToken cancellation) =>
        fields.RunAsync(stored, compute, cancellation);

    /// <summary>Four arrays over the nodes and times, two for each unknown, the readings, and the mesh that it keeps alive.</summary>
    private static long BytesOf(ScenarioField field) => sizeof(double) * (
        (4L * field.Data.Length) + field.Unknowns.Sum(unknown => 2L * unknown.Values.Length) + (4L * field.Readings.Count)
        + (3L * (field.Domain.Mesh.NodeCount + field.Domain.Mesh.CellCount)));
}
