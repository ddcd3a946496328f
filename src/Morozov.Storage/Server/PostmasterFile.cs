using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Morozov.Storage.Server;

/// <summary>What postmaster.pid says. The file outlives a server that was killed, and its process id may then be another's.</summary>
internal sealed record PostmasterFile(int ProcessId, int Port, bool SaysReady)
{
    public static string PathIn(ServerFolder folder) => Path.Combine(folder.Data, "postmaster.pid");

    public static PostmasterFile? Read(ServerFolder folder)
    {
        string[] lines;
        try
        {
            using var reader = new StreamReader(PathIn(folder));
            lines = reader.ReadToEnd().Split('\n', StringSplitOptions.TrimEntries);
        }
        catch (IOException)
        {
            return null;
        }

        return lines.Length > 3 && int.TryParse(lines[0], out var process) && process > 0 && int.TryParse(lines[3], out var port)
            ? new PostmasterFile(process, port, lines.ElementAtOrDefault(7) == "ready")
            : null;
    }

    public bool NamesPostgres()
    {
        try
        {
            using var process = Process.GetProcessById(ProcessId);
            return process.ProcessName == "postgres";
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    public bool IsListening()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
