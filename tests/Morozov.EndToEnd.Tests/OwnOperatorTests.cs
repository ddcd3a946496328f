using System.IO.Compression;
using Morozov.EndToEnd.Tests.Deployment;

namespace Morozov.EndToEnd.Tests;

public class OwnOperatorTests
{
    [SkippableFact]
    public async Task The_scripts_of_the_examples_run_against_a_server_whose_matrices_give_the_same_result_again()
    {
        var python = ExternalTool.RequirePython("scipy", "pandas", "requests");
        await using var workspace = await Workspace.CreateAsync();
        string[] serve = ["serve", "--urls", "http://127.0.0.1:0"];
        var url = (await workspace.Start([.. serve, "--workers", "0"]).WaitForErrorAsync(@"Listening on (\S+)")).Groups[1].Value;
        File.Copy(Repository.PathTo("studies", "elasticity", "study.yaml"), workspace.PathTo("study.yaml"));

        var token = ("MOROZOV_TOKEN", workspace.Token);
        var scripts = Task.WhenAll(
            ToolProcess.RunAsync(python, [Repository.PathTo("studies", "python", "deblur.py"), url], 0, token),
            ToolProcess.RunAsync(python, [Repository.PathTo("studies", "elasticity", "make_matrices.py"), workspace.Folder]),
            ToolProcess.RunAsync(python, ["-c", ManualsCode().Replace("http://127.0.0.1:5080", url)], 0, token));

        // The scripts must outlast a study that no silo has taken yet.
        await Eventually.HoldsAsync(
            async () => await workspace.SqlAsync<long>("SELECT count(*) FROM studies WHERE state = 'waiting'") == 2,
            () => "The scripts did not submit their studies.");
        await workspace.Start(serve).WaitForErrorAsync("Listening on");
        var printed = await scripts;

        Assert.Matches(@"(?s)error_h1_rel.*best epsilon.*area +blur-0\.02\.mtx +0\.01 +0\.14\d+ .*index *\n56 +0\.9", printed[0]);
        Assert.Contains("2560 40 100", printed[2]);
        Assert.Equal(240, await workspace.SqlAsync<long>("SELECT count(*) FROM results WHERE status = 'solved' AND error_h1_rel < 0.5"));

        (await workspace.RunAsync("run", "study.yaml", "--server", url)).Succeeded();
        const string Loads = "FROM probes WHERE probe = 'load' AND abs(exact - 2000) < 1e-6";
        Assert.InRange(await workspace.SqlAsync<double>($"SELECT max(abs(value / exact - 1)) {Loads}"), 0, 0.5);

        string[] choice = ["--where", "noise_level=1%", "--where", "operator_observation=markers-fine.mtx.gz", "--replicate", "7"];
        (await workspace.RunAsync(["matrices", "elasticity", .. choice, "--out", "copy", "--server", url])).Succeeded();
        (await workspace.RunAsync("matrices", "copy/study.yaml", "--out", "copy")).Refused("already holds");
        (await workspace.RunAsync("run", "copy/study.yaml", "--server", url)).Succeeded();
        var scenario = await workspace.SqlAsync<string>("""
            SELECT original.scenario FROM results original, results copy
            WHERE copy.study = 'elasticity-matrices' AND original.study = 'elasticity' AND original.replicate = 7
              AND abs(copy.epsilon / original.epsilon - 1) < 1e-9 AND abs(copy.error_h1 / original.error_h1 - 1) < 1e-9
            """);

        using var http = workspace.CreateClient(url);
        await using var archive = new ZipArchive(new MemoryStream(
            await http.GetByteArrayAsync(new Uri($"{url}/api/studies/elasticity/scenarios/{scenario}/matrices?replicate=7"))));
        Assert.Equal(
            Directory.GetFiles(workspace.PathTo("copy")).ToDictionary(path => Path.GetFileName(path), File.ReadAllText),
            archive.Entries.ToDictionary(entry => entry.Name, entry => new StreamReader(entry.Open()).ReadToEnd()));
    }

    private static string ManualsCode() => string.Concat(
        File.ReadAllText(Repository.PathTo("docs", "python.md")).Split("```python\n").Skip(1).Select(block => block.Split("```")[0]));
}
