namespace Morozov.Cluster.Membership;

/// <summary>
/// The clock of Orleans' membership, which looks for stalls of the process ten times a second. A tick of a .NET timer wakes threads
/// about ten times, which comes to a third of an idle silo's load. Here such a timer is one thread that sleeps.
/// </summary>
internal sealed class FrugalTime : TimeProvider
{
    public const string Key = "Orleans.Membership";

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        dueTime == period && period > TimeSpan.Zero && period < TimeSpan.FromSeconds(1)
            ? new Metronome(() => callback(state), period)
            : base.CreateTimer(callback, state, dueTime, period);

    private sealed class Metronome : ITimer
    {
        private volatile bool _disposed;

        public Metronome(Action tick, TimeSpan period) => new Thread(() =>
        {
            for (Thread.Sleep(period); !_disposed; Thread.Sleep(period))
                tick();
        })
        { IsBackground = true, Name = "metronome" }.Start();

        public bool Change(TimeSpan dueTime, TimeSpan period) => false;

        public void Dispose() => _disposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
