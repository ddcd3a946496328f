namespace Morozov.EndToEnd.Tests.Faults;

[Trait("Category", "Long")]
public class KilledSearchTests
{
    private const string Search = """
        domain:
          box: {x: 100, y: 30}
          unit: mm
          h: 10
          refine: 0
          sensors: [{x: {from: 5, to: 95}, y: {from: 5, to: 35}}, {x: {from: 5, to: 95}, y: 22}, {x: 90, y: 22}]
        equation: {conductivity: 45}
        boundary: {left+right: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
        truth: {boundary: {top: {flux: 2e4 + 1e5*exp(-((x - 65)/15)^2)}}}
        noise: {sigma: 0.2, replicates: {until: 2%, at_most: 64}}
        target: top
        search: {minimise: error_target_rms, scenarios: 64}
        """;

    private const string Course = """
        SELECT ARRAY(
            SELECT trials::text FROM trials
            UNION ALL SELECT (scenario, replicate, status, error_target_rms)::text FROM results
            UNION ALL SELECT (state, scenarios, done, total)::text FROM studies ORDER BY 1)
        """;

    [Fact]
    public async Task A_search_that_is_killed_three_times_on_two_silos_equals_a_calm_one()
    {
        await using var calm = await Workspace.CreateAsync();
        var printed = (await calm.RunAsync("run", calm.Write("bar.yaml", Search))).Succeeded().Output;

        await using var killed = await Workspace.CreateAsync();
        var file = killed.Write("bar.yaml", Search);
        MorozovProcess Join() => killed.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", "1");
        MorozovProcess[] silos = [Join(), Join()];
        await Task.WhenAll(silos.Select(silo => silo.WaitForErrorAsync(@"Silo \S+ joined")));
        (await killed.RunAsync("run", file, "--detach")).Succeeded();

        // Both go each time, so the study's grain is always among the dead, and nothing runs on while the next two start.
        foreach (var scenarios in (int[])[12, 20, 28])
        {
            await killed.WaitUntilAsync($"SELECT scenarios >= {scenarios} FROM studies");
            Array.ForEach(silos, silo => silo.Signal("KILL"));
            Assert.True(await killed.SqlAsync<bool>("SELECT done < total FROM studies"));
            silos = [Join(), Join()];
        }

        await killed.WaitUntilAsync("SELECT state = 'completed' FROM studies");
        Assert.Equal(await calm.SqlAsync<string[]>(Course), await killed.SqlAsync<string[]>(Course));
        Assert.Equal(printed, (await killed.RunAsync("run", file)).Succeeded().Output);
        Assert.Matches(@"(?s)in 64 scenarios.*# The best scenario.*    - \{x: 90, y: 22\}\n$", printed);
    }
}
