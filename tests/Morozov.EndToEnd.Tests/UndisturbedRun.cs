namespace Morozov.EndToEnd.Tests;

/// <summary>A study long enough to be disturbed, and its results when it is not.</summary>
internal static class UndisturbedRun
{
    public const int Realisations = 20 * 2 * 24;

    /// <summary>Many operators and few rows, so that the time goes into solving and every silo can have a share.</summary>
    public const string Study = """
        name: sweep
        domain:
          shape: five-disks
          fraction: {from: 0.2, to: 0.4, points: 20}
          h: 1/36
        solution: cubic
        noise:
          level: [2%, 5%]
          replicates: 24
        """;

    private static readonly Lazy<Task<string>> Result = new(RunAsync);

    public static Task<string> FingerprintAsync() => Result.Value;

    private static async Task<string> RunAsync()
    {
        await using var workspace = await Workspace.CreateAsync();
        (await workspace.RunAsync("run", workspace.Write("sweep.yaml", Study))).Succeeded();
        var fingerprint = await workspace.SqlAsync<string>(StoredResults.Fingerprint);
        Assert.StartsWith($"{Realisations} ", fingerprint);
        return fingerprint;
    }
}
