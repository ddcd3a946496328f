namespace Morozov.EndToEnd.Tests;

[Trait("Category", "Long")]
public class InterruptionTests
{
    [Fact]
    public async Task After_an_interruption_and_a_kill_the_same_command_ends_with_the_same_results()
    {
        await using var workspace = new Workspace();
        string[] command = ["run", workspace.Write("sweep.yaml", UndisturbedRun.Study), "--workers", "1"];

        // SIGTERM takes the path of Ctrl-C, and unlike SIGINT it is not ignored when the tests run in the background.
        var interrupted = workspace.Start(command);
        await interrupted.WaitForErrorAsync(@"sweep: [1-9][\d,]*/");
        interrupted.Signal("TERM");
        var result = await interrupted.WaitAsync();
        Assert.Equal((130, ""), (result.ExitCode, result.Output));

        var killed = workspace.Start(command);
        await killed.WaitForErrorAsync(@"(?s)stored already.*/s, ");
        killed.Signal("KILL");
        Assert.Equal(137, (await killed.WaitAsync()).ExitCode);

        (await workspace.RunAsync(command[..2])).Succeeded();
        var stored = (await workspace.RunAsync("query", StoredResults.Fingerprint, "--format", "json")).Rows();
        Assert.Equal(await UndisturbedRun.FingerprintAsync(), stored[0].GetProperty("fingerprint").GetString());
    }
}
