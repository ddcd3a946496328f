namespace Morozov.Cluster.Membership;

/// <summary>Translates between this machine's clock, which Orleans reads, and the database's, which is the cluster's.</summary>
internal sealed class DatabaseClock(TimeProvider time)
{
    // A reading is late by its way from the server, and following that would only make stored times jitter.
    private static readonly TimeSpan Noise = TimeSpan.FromSeconds(1);

    private TimeSpan _lead;

    public void Set(DateTime databaseNow)
    {
        var lead = databaseNow - time.GetUtcNow().UtcDateTime;
        if ((lead - _lead).Duration() > Noise)
            _lead = lead;
    }

    public DateTime ToDatabase(DateTime local) => DateTime.SpecifyKind(local + _lead, DateTimeKind.Utc);

    public DateTime ToLocal(DateTime database) => database - _lead;
}
