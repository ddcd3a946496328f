namespace Morozov.EndToEnd.Tests;

public class MemoryTests
{
    [Fact]
    public async Task A_large_study_is_checked_in_a_small_heap_and_what_does_not_fit_says_so()
    {
        await using var workspace = new Workspace { Variables = { ["DOTNET_GCHeapHardLimit"] = $"{64 << 20:X}" } };
        const string Box = "problem: cauchy\ndomain: {box: {x: 1, y: 1, z: 1}, h: 1/75, observed: bottom}\nsolution: x*y\n";
        var sweep = workspace.Write("sweep.yaml", Box + "noise: {level: 1%, seed: {from: 1, to: 100000}}");

        var check = (await workspace.RunAsync("run", sweep, "--dry-run")).Succeeded();
        var export = await workspace.RunAsync("matrices", workspace.Write("one.yaml", Box), "--out", "matrices");

        Assert.Contains("noise.seed: 100,000 values (1, 2, 3, 4, …, 100000)", check.Output);
        Assert.Contains("1 operator to factorise, of up to about 438,976 nodes", check.Output);
        Assert.Equal(1, export.ExitCode);
        Assert.Contains("error: There is not enough memory.", export.Error);
    }
}
