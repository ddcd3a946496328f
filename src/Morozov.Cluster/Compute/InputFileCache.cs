using Microsoft.Extensions.Caching.Memory;
using Morozov.Storage.Work;
using Morozov.Studies;
using Morozov.Studies.Scenarios;

namespace Morozov.Cluster.Compute;

/// <summary>Mesh and data files, fetched from the database once for all the scenarios that name them.</summary>
internal sealed class InputFileCache(WorkStore store, SiloSettings settings) : IDisposable
{
    private readonly MemoryCache _files = new(new MemoryCacheOptions { SizeLimit = settings.MemoryBudget / 8 });
    private readonly ILookup<string, InputFile> _loaded = settings.Loaded.SelectMany(study => study.Files).ToLookup(file => file.Hash);

    /// <summary>Blocks on a miss, so it is for solver threads.</summary>
    public InputFile[] For(Scenario scenario, CancellationToken cancellation) =>
        [.. scenario.FileHashes().Select(hash => _loaded[hash].FirstOrDefault() ?? Get(hash, cancellation))];

    public void Dispose() => _files.Dispose();

    private InputFile Get(string hash, CancellationToken cancellation) => _files.GetOrCreate(hash, entry =>
    {
        var file = store.FindFileAsync(hash, cancellation).GetAwaiter().GetResult()
            ?? throw new FileNotFoundException($"The input file {hash} is no longer in the database. Run the study file again.");
        (entry.Size, entry.SlidingExpiration) = (file.Content.Length, TimeSpan.FromMinutes(5));
        return file;
    })!;
}
