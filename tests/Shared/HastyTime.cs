namespace Morozov.Testing;

/// <summary>A clock that a test can put forward, and whose timers run many times too fast.</summary>
internal sealed class HastyTime(int speed = 1) : TimeProvider
{
    private long _lead;

    public void Advance(TimeSpan time) => Interlocked.Add(ref _lead, (long)(time.TotalSeconds * TimestampFrequency));

    public override long GetTimestamp() => base.GetTimestamp() + Interlocked.Read(ref _lead);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        base.CreateTimer(callback, state, Shorten(dueTime), Shorten(period));

    private TimeSpan Shorten(TimeSpan time) => time == Timeout.InfiniteTimeSpan ? time : time / speed;
}
