namespace Morozov.EndToEnd.Tests.Deployment;

public class SchedulerTests
{
    // Takes the place of Slurm's srun: one node, and a user who cancels the study just as it starts.
    private const string Srun = """
        #!/bin/sh
        while [ "${1#--}" != "$1" ]; do shift; done
        [ -n "$SLURM_RESTART_COUNT" ] || morozov cancel s
        exec "$@"
        """;

    [Fact]
    public async Task The_Slurm_job_leaves_a_cancelled_study_cancelled_even_when_it_is_requeued()
    {
        await using var workspace = await Workspace.CreateAsync();
        var script = Repository.PathTo("deploy", "morozov.sbatch");
        workspace.Write("srun", Srun);
        workspace.Write("scontrol", "#!/bin/sh\necho \"${3#Comment=}\" > comment\n");
        workspace.Write("squeue", "#!/bin/sh\ncat comment\n");
        workspace.Write("comment", "(null)");
        workspace.Write("morozov", "#!/bin/sh\nexec \"$HOST\" \"$ASSEMBLY\" \"$@\"\n");
        var job = "chmod +x srun squeue scontrol morozov; export HOST=\"$1\" ASSEMBLY=\"$2\" PATH=\"$PWD:$PATH\"; "
            + $"exec bash '{script}' \"$3\"";
        workspace.Launcher = ["/bin/sh", "-c", job, "sh"];
        workspace.Variables["MOROZOV_ADVERTISED_ADDRESS"] = "127.0.0.1";
        workspace.Variables["SLURM_JOB_ID"] = "1";
        var study = workspace.Write("s.yaml", "domain: {shape: disk, h: 1/8}");

        var first = await workspace.RunAsync(study);
        workspace.Variables["SLURM_RESTART_COUNT"] = "1";
        var requeued = await workspace.RunAsync(study);

        Assert.All([first, requeued], run => Assert.Equal((1, true), (run.ExitCode, run.Error.Contains("stopped as cancelled"))));
        Assert.Equal("cancelled 0", await workspace.SqlAsync<string>("SELECT state || ' ' || done FROM studies"));
        Assert.Contains("\n#SBATCH --no-kill\n", File.ReadAllText(script));
    }

    [SkippableFact]
    public async Task In_a_container_the_memory_budget_is_60_percent_of_its_limit()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        await using var workspace = new Workspace();

        // The runtime then sizes its heap as it does under a container's limit, here of 500 MB.
        workspace.Variables["DOTNET_GCTotalPhysicalMemory"] = $"0x{500 << 20:X}";

        var study = workspace.Write("s.yaml", "domain: {shape: disk, h: 1/600}");
        (await workspace.RunAsync("run", study)).Refused("the budget is 300 MB");
    }
}
