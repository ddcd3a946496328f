namespace Morozov.Storage;

/// <summary>Keys of PostgreSQL advisory locks. Processes of different releases share them, so they never change.</summary>
internal static class AdvisoryLocks
{
    /// <summary>The upper half of every key, which pg_locks shows as classid.</summary>
    public const int Class = 0x4D4F_524F;

    private const long Prefix = (long)Class << 32;

    public const long Migration = Prefix + 1;

    /// <summary>Shared by transactions that store results; exclusive, and brief, for those that recount or delete them.</summary>
    public const long Counters = Prefix + 2;

    /// <summary>Held by whatever adds or removes studies and scenarios, and taken before <see cref="Counters"/>.</summary>
    public const long Catalog = Prefix + 0x10;

    /// <summary>Held while the login for users' SQL is created or mended.</summary>
    public const long Reader = Prefix + 0x11;
}
