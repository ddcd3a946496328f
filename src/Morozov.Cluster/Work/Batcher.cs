namespace Morozov.Cluster.Work;

/// <summary>Lets many callers share one round trip. Whatever has gathered during one goes into the next.</summary>
internal sealed class Batcher<TItem>(Func<List<TItem>, Task> send, TimeProvider time)
{
    // The grains of one assignment, or of one commit, all call within about this time.
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(1);

    private readonly Lock _gate = new();
    private List<TItem>? _gathered;
    private Task _sent = Task.CompletedTask;

    /// <summary>Completes, or fails, with the batch that the item goes in.</summary>
    public Task AddAsync(TItem item)
    {
        lock (_gate)
        {
            if (_gathered is null)
            {
                var (batch, earlier) = (_gathered = [], _sent);
                _sent = Task.Run(() => SendAsync(batch, earlier));
            }

            _gathered.Add(item);
            return _sent;
        }
    }

    private async Task SendAsync(List<TItem> batch, Task earlier)
    {
        await Task.WhenAll(earlier, Task.Delay(Gathering, time)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_gate)
            _gathered = null;
        await send(batch);
    }
}
