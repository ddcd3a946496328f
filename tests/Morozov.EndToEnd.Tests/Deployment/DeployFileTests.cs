using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace Morozov.EndToEnd.Tests.Deployment;

public partial class DeployFileTests
{
    private static readonly string[] Files = [.. Directory.GetFiles(Repository.PathTo("deploy"), "*", SearchOption.AllDirectories)
        .Where(path => Path.GetFileName(path) != ".env")];

    /// <summary>The silo's container in the Kubernetes deployment, read with unknown fields refused.</summary>
    internal static V1Container SiloContainer => Assert.Single(Manifest<V1Deployment>("deployment.yaml").Spec.Template.Spec.Containers);

    [Fact]
    public async Task Every_variable_and_flag_that_the_files_use_is_one_that_the_commands_take()
    {
        await using var workspace = new Workspace();
        var help = (await workspace.RunAsync("serve", "--help")).Succeeded().Output
            + (await workspace.RunAsync("run", "--help")).Succeeded().Output;
        var flags = Flag().Matches(help).Select(match => match.Value).ToHashSet();
        var variables = Variable().Matches(help).Select(match => match.Value)
            .Concat(flags.Select(flag => "MOROZOV_" + flag[2..].Replace('-', '_').ToUpperInvariant()))
            .Append("MOROZOV_HOME");
        var text = string.Join('\n', Files.Append(Repository.PathTo("docs", "deployment.md")).Select(File.ReadAllText));

        Assert.All(Variable().Matches(text), variable => Assert.Contains(variable.Value, variables));
        Assert.All(
            MorozovCommand().Matches(text).SelectMany(command => Flag().Matches(command.Value)),
            flag => Assert.Contains(flag.Value, flags));
    }

    [SkippableFact]
    public Task The_scripts_pass_shellcheck() =>
        ToolProcess.RunAsync(ExternalTool.Require("shellcheck"), [.. Files.Where(path => Path.GetExtension(path) is ".sh" or ".sbatch")]);

    [SkippableFact]
    public async Task The_compose_file_is_valid_with_generated_secrets_and_only_then()
    {
        var compose = ExternalTool.Require("docker-compose");
        await using var workspace = new Workspace();
        var file = Repository.PathTo("deploy", "compose", "compose.yaml");
        var script = workspace.Write("make-secrets.sh", File.ReadAllText(Repository.PathTo("deploy", "compose", "make-secrets.sh")));
        string[] Config(string secrets) => ["--env-file", workspace.PathTo(secrets), "--file", file, "config"];

        await ToolProcess.RunAsync("/bin/sh", [workspace.PathTo(script)]);
        var secrets = File.ReadAllText(workspace.PathTo(".env"));
        await ToolProcess.RunAsync("/bin/sh", [workspace.PathTo(script)]);

        Assert.Equal(secrets, File.ReadAllText(workspace.PathTo(".env")));
        Assert.Equal(5, Secret().Matches(secrets).DistinctBy(match => match.Value).Count());
        Assert.Contains("make-secrets.sh", await ToolProcess.RunAsync(compose, Config(workspace.Write("none.env", "")), exitCode: 1));
        await ToolProcess.RunAsync(compose, Config(".env"));
        Assert.All(MountedPath().Matches(File.ReadAllText(file)), mount =>
            Assert.True(Path.Exists(Repository.PathTo("deploy", "compose", mount.Value)), mount.Value));
    }

    [SkippableFact]
    public async Task The_systemd_unit_verifies()
    {
        var analyse = ExternalTool.Require("systemd-analyze");
        await using var workspace = new Workspace();

        // The check wants the program to exist.
        var unit = File.ReadAllText(Repository.PathTo("deploy", "morozov.service")).Replace("/opt/morozov/morozov", "/bin/true");
        var findings = await ToolProcess.RunAsync(analyse, ["verify", workspace.PathTo(workspace.Write("morozov.service", unit))]);

        Assert.DoesNotContain("morozov.service", findings);
    }

    [Fact]
    public void The_kubernetes_manifests_fit_each_other_and_the_image()
    {
        var labels = Manifest<V1Deployment>("deployment.yaml").Spec.Template.Metadata.Labels;
        var service = Manifest<V1Service>("service.yaml").Spec;
        var policy = Manifest<V1NetworkPolicy>("network-policy.yaml").Spec;
        var siloRule = policy.Ingress.Single(rule => rule.Ports[0].Port.Value == "silo");
        var ports = SiloContainer.Ports.ToDictionary(port => port.Name, port => port.ContainerPort);
        var image = File.ReadAllText(Repository.PathTo("deploy", "Dockerfile"));

        Assert.Equal(labels, service.Selector);
        Assert.Equal(labels, policy.PodSelector.MatchLabels);
        Assert.Equal(labels, Assert.Single(siloRule.FromProperty).PodSelector.MatchLabels);
        Assert.Contains($"ASPNETCORE_URLS=http://0.0.0.0:{ports[Assert.Single(service.Ports).TargetPort.Value]} ", image);
        Assert.Contains($"MOROZOV_SILO_PORT={ports["silo"]} ", image);
        Assert.Matches(@"\nUSER [1-9]\d*\n", image);
    }

    private static T Manifest<T>(string name) =>
        KubernetesYaml.Deserialize<T>(File.ReadAllText(Repository.PathTo("deploy", "kubernetes", name)), strict: true);

    [GeneratedRegex("--[a-z][a-z-]+")]
    private static partial Regex Flag();

    [GeneratedRegex("(MOROZOV|ASPNETCORE)_[A-Z_]+")]
    private static partial Regex Variable();

    [GeneratedRegex("morozov (run|serve) .*")]
    private static partial Regex MorozovCommand();

    [GeneratedRegex("=[0-9a-f]{48}\n")]
    private static partial Regex Secret();

    [GeneratedRegex(@"(?<=- )\.\.?/[^:]+")]
    private static partial Regex MountedPath();
}
