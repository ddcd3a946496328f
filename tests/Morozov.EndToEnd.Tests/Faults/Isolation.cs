using System.Diagnostics;

namespace Morozov.EndToEnd.Tests.Faults;

/// <summary>Namespaces of a test's own, on the systems that allow them.</summary>
internal static class Isolation
{
    /// <summary>A launcher that first runs the script in new namespaces. The test is skipped if that cannot be done here.</summary>
    public static string[] Require(string namespaces, string script)
    {
        string[] launcher = [ExternalTool.Require("unshare"), namespaces, "/bin/sh", "-c", $"{script} && exec \"$@\"", "sh"];
        using var trial = Process.Start(new ProcessStartInfo(launcher[0], [.. launcher[1..], "true"]) { RedirectStandardError = true })!;
        var refusal = trial.StandardError.ReadToEnd();
        trial.WaitForExit();
        Skip.If(trial.ExitCode != 0, refusal);
        return launcher;
    }
}
