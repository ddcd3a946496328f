using System.Text.RegularExpressions;

namespace Morozov.EndToEnd.Tests;

/// <summary>What makes a command start quickly must never keep it from starting.</summary>
public class StartTests
{
    private const string Study = "domain: {shape: disk, h: 1/6}\nsolution: cubic";

    [SkippableFact]
    public async Task The_precompiled_assemblies_are_used_on_their_own_platform_alone()
    {
        var runtimes = Path.Combine(AppContext.BaseDirectory, "runtimes");
        var image = Directory.GetFiles(runtimes, "Morozov.Studies.dll", SearchOption.AllDirectories);
        Skip.If(image.Length == 0, "The build left them out.");
        await using var workspace = new Workspace { Variables = { ["COREHOST_TRACE"] = "1" } };
        string[] command = ["run", workspace.Write("s.yaml", Study), "--dry-run"];

        var here = (await workspace.RunAsync(command)).Succeeded();
        var assets = File.ReadAllText(Path.ChangeExtension(MorozovProcess.Assembly, "deps.json"));
        var foreign = workspace.Variables["FOREIGN"] = Path.Combine(AppContext.BaseDirectory, "foreign.deps.json");
        File.WriteAllText(foreign, Regex.Replace(assets, "\"rid\": \"[^\"]*", "\"rid\": \"solaris-sparc"));
        workspace.Launcher = ["sh", "-c", "exec \"$0\" exec --depsfile \"$FOREIGN\" \"$@\""];
        var elsewhere = (await workspace.RunAsync(command)).Succeeded();

        Assert.Contains(image[0], Loaded(here));
        Assert.DoesNotContain(image[0], Loaded(elsewhere));
        Assert.Equal(here.Output, elsewhere.Output);

        static string Loaded(CommandResult run) =>
            run.Error.Split('\n').First(line => line.Contains("TRUSTED_PLATFORM_ASSEMBLIES =", StringComparison.Ordinal));
    }

    [Fact]
    public void Skia_is_there_for_every_system_on_x64_and_Arm64()
    {
        string[] platforms = ["linux-x64", "linux-arm64", "linux-musl-x64", "linux-musl-arm64", "osx", "win-x64", "win-arm64"];
        var assets = File.ReadAllText(Path.ChangeExtension(MorozovProcess.Assembly, "deps.json"));

        Assert.All(
            platforms.Select(platform => Regex.Match(assets, $@"runtimes/{platform}/native/libSkiaSharp\.\w+").Value),
            path => Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, path))));
    }

    [SkippableFact]
    public async Task A_command_keeps_one_startup_profile_and_survives_damage_to_it()
    {
        Skip.If(Environment.ProcessorCount == 1, "The runtime records none on one core.");
        await using var workspace = new Workspace();
        var folder = Path.Combine(Directory.CreateDirectory(workspace.Home).FullName, "startup");
        string[] command = ["run", workspace.Write("s.yaml", Study), "--dry-run"];
        var expected = (await workspace.RunAsync(command)).Succeeded().Output;
        var whole = File.ReadAllBytes(Path.Combine(folder, "run"));
        var noise = new byte[whole.Length / 2];
        new Random(1).NextBytes(noise);

        foreach (var damaged in new[] { [], whole[..noise.Length], [.. whole[..noise.Length], .. noise] })
        {
            File.WriteAllBytes(Path.Combine(folder, "run"), damaged);
            Assert.Equal(expected, (await workspace.RunAsync(command)).Succeeded().Output);
        }

        Assert.Equal("run", Path.GetFileName(Assert.Single(Directory.GetFiles(folder))));
    }
}
