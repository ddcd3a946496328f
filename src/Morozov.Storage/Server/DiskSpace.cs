namespace Morozov.Storage.Server;

/// <summary>
/// The room on the private server's disk. PostgreSQL cannot recover, or delete anything, without writing to its log, so a file
/// keeps some room in reserve and gives it up when the disk is full.
/// </summary>
internal sealed class DiskSpace(ServerFolder folder)
{
    private const long Megabyte = 1 << 20;
    private const long LogSegment = 16 * Megabyte;
    private const long Reserve = 4 * LogSegment;
    private const long LargestLog = 1024 * Megabyte;

    private readonly string _reserve = folder.PathTo("reserve");
    private volatile bool _wasFull;

    public string Complaint =>
        $"The disk that holds the private database, {folder.Root}, is full. What was stored is kept. Free some space, remove a study "
        + "with `morozov delete`, or move that folder to a larger disk and set MOROZOV_HOME. The same command then goes on.";

    /// <summary>Keeps the write-ahead log to a small share of a small disk.</summary>
    public string[] LogSettings
    {
        get
        {
            var largest = Math.Clamp(Free / 8, 2 * LogSegment, LargestLog) / Megabyte;
            return [$"max_wal_size={largest}MB", $"min_wal_size={Math.Min(largest, 80)}MB"];
        }
    }

    private long Free => new DriveInfo(folder.Root).AvailableFreeSpace;

    /// <summary>Before the server starts: sets the reserve aside, or as much of it as leaves the server room to work.</summary>
    public void Prepare()
    {
        var held = new FileInfo(_reserve) is { Exists: true } file ? file.Length : 0;
        var wanted = _wasFull ? 0 : Math.Clamp(Free + held - (2 * LogSegment), 0, Reserve);
        if (wanted == held)
            return;
        File.Delete(_reserve);
        if (wanted == 0)
            return;
        using var handle = File.OpenHandle(_reserve, FileMode.CreateNew, FileAccess.Write, preallocationSize: wanted);
        RandomAccess.SetLength(handle, wanted);
    }

    /// <summary>After a fault: whether the disk is full, or has been. The reserve is then given up.</summary>
    /// <param name="isNamed">Whether the fault said so. A server that cannot write its log only drops its connections.</param>
    public bool CheckFull(bool isNamed)
    {
        if (!isNamed && (!Directory.Exists(folder.Root) || Free > LogSegment))
            return _wasFull;
        _wasFull = true;
        File.Delete(_reserve);
        return true;
    }

    /// <summary>Before a deletion: whether the disk could not hold its log. The reserve is then given up.</summary>
    public bool MakeRoom()
    {
        if (Free > 2 * LargestLog)
            return false;
        File.Delete(_reserve);
        return true;
    }
}
