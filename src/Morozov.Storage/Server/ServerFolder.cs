using System.Globalization;
using System.Security.Cryptography;

namespace Morozov.Storage.Server;

/// <summary>The private server's files, in MOROZOV_HOME/postgres. Change them only under <see cref="ControlLock"/>.</summary>
internal sealed class ServerFolder
{
    public const string DataName = "data";
    public const string LogName = "server.log";
    public const string PasswordName = "password";
    public const string LifelineName = "lifeline";

    private const string RootName = "postgres";

    public ServerFolder(string home)
    {
        Home = home;
        Root = Path.Combine(home, RootName);
        OwnerFiles.CreateFolder(Home);
        OwnerFiles.CreateFolder(Root);
    }

    public static bool IsRoot => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    public string Home { get; }

    public string Root { get; }

    public string Data => PathTo(DataName);

    public string Log => PathTo(LogName);

    /// <summary>Held while a command joins, leaves, starts or stops the server.</summary>
    public string ControlLock => PathTo("control.lock");

    /// <summary>Shared by every command that is using the server.</summary>
    public string UsersLock => PathTo("users.lock");

    /// <summary>The major version that wrote the data; null before there is any.</summary>
    public int? DataVersion => Read(Path.Combine(DataName, "PG_VERSION")) is { } text && int.TryParse(text, out var major) ? major : null;

    public string Password => Read(PasswordName) ?? throw new IOException($"The password file '{PathTo(PasswordName)}' is missing.");

    /// <summary>The user that the server runs as when root starts it, since PostgreSQL refuses root; null for other users.</summary>
    public string? Account => IsRoot ? Read("account") is { } name && Posix.UserExists(name) ? name : UnprivilegedUser : null;

    /// <summary>Where the server was last started.</summary>
    public (string Host, int Port)? Address =>
        Read("address")?.Split(' ') is [var host, var port] && int.TryParse(port, out var number) ? (host, number) : null;

    private static string UnprivilegedUser => Posix.UserExists("postgres") ? "postgres" : "nobody";

    public static bool HasData(string home) => Directory.Exists(Path.Combine(home, RootName, DataName));

    public string PathTo(string name) => Path.Combine(Root, name);

    public void CreateCredentials()
    {
        Write("account", IsRoot ? UnprivilegedUser : Environment.UserName, durable: true);
        Write(PasswordName, RandomNumberGenerator.GetHexString(48, lowercase: true), durable: true);
        HandOver(PasswordName);
    }

    public void RecordAddress(int port) =>
        Write("address", string.Create(CultureInfo.InvariantCulture, $"{Environment.MachineName} {port}"));

    /// <summary>Begins the log afresh once it is large, and returns its length.</summary>
    public long PrepareLog()
    {
        if (new FileInfo(Log) is not { Exists: true, Length: < 1_000_000 })
            Write(LogName, "");
        HandOver(LogName);
        return new FileInfo(Log).Length;
    }

    public string ReadLog(long from)
    {
        using var reader = new StreamReader(new FileStream(Log, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        reader.BaseStream.Position = from;
        return reader.ReadToEnd().Trim();
    }

    /// <summary>Gives an entry to <see cref="Account"/>, which may pass through this folder but neither list nor change it.</summary>
    public void HandOver(string name)
    {
        if (Account is not { } account || OperatingSystem.IsWindows())
            return;
        File.SetUnixFileMode(Root, File.GetUnixFileMode(Root) | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute);
        Posix.ChangeOwner(PathTo(name), account);
    }

    private string? Read(string name) => File.Exists(PathTo(name)) ? File.ReadAllText(PathTo(name)).Trim() : null;

    private void Write(string name, string text, bool durable = false) => OwnerFiles.Write(PathTo(name), text, durable);
}
