namespace Morozov.Storage.Connecting;

/// <summary>
/// This process's variables, for libpq's rules. Npgsql reads some of the PG* ones by rules of its own, for every connection and even
/// for the private server. So they are taken out of its sight, and reach it only through <see cref="ConnectionStrings"/>.
/// </summary>
internal static class LibpqEnvironment
{
    private static readonly Lazy<Dictionary<string, string?>> Taken = new(Take);

    public static void HideFromDriver() => _ = Taken.Value;

    public static string? Get(string name) => name == "HOME"
        ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify)
        : Taken.Value.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(name);

    /// <summary>Where libpq looks for one of the user's files, such as root.crt; null if it is not there.</summary>
    /// <param name="path">Below the home folder, on any system but Windows.</param>
    public static string? FindUserFile(Func<string, string?> environment, string path, string nameOnWindows)
    {
        var (variable, below) = OperatingSystem.IsWindows() ? ("APPDATA", $"postgresql/{nameOnWindows}") : ("HOME", path);
        return environment(variable) is { Length: > 0 } home && Path.Combine(home, below) is var file && File.Exists(file) ? file : null;
    }

    private static Dictionary<string, string?> Take()
    {
        var taken = Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => name.StartsWith("PG", StringComparison.Ordinal))
            .ToDictionary(name => name, Environment.GetEnvironmentVariable);
        foreach (var name in taken.Keys)
            Environment.SetEnvironmentVariable(name, null);
        return taken;
    }
}
