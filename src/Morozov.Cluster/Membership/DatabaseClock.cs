namespace Morozov.Cluster.Membership;

/// <summary>Translates between this machine's clock, which Orleans reads, and the database's, which is the cluster's.</summary>
internal sealed class DatabaseClock(TimeProvider time)
{
    // A reading is late by its way from the server, and following that would only make stored times jitter.
    private static readonly TimeSpan Noise = TimeSpan.FromSeconds(1);

    public TimeSpan Lead { get; private set; }

    public void Set(DateTime databaseNow)
    {
        var lead = databaseNow - time.GetUtcNow().UtcDateTime;
        if ((lead - Lead).Duration() > Noise)
            Lead = lead;
    }

    public DateTime ToDatabase(DateTime local) => DateTime.SpecifyKind(local + Lead, DateTimeKind.Utc);

    public DateTime ToLocal(DateTime database) => database - Lead;
}
