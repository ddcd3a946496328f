namespace Morozov.Cluster;

/// <summary>Whether this silo is fit to serve.</summary>
public sealed class SiloHealth
{
    private readonly TaskCompletionSource<string> _eviction = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The silo is a member of the cluster, is not draining, and reaches the database.</summary>
    public bool IsReady => IsWorking && DatabaseAnswers && !Eviction.IsCompleted;

    /// <summary>Stays true while the silo drains and leaves.</summary>
    internal bool HasJoined { get; set; }

    internal bool IsWorking { get; set; }

    internal bool DatabaseAnswers { get; set; } = true;

    /// <summary>Completes, with the reason, when the cluster has given this silo up. Orleans never takes such a silo back.</summary>
    internal Task<string> Eviction => _eviction.Task;

    internal bool IsEvicted => Eviction.IsCompletedSuccessfully;

    internal void Evict(string reason) => _eviction.TrySetResult(reason);

    /// <summary>Stops the silo for good, since a new one would meet the same fault. <see cref="Eviction"/> throws it.</summary>
    internal void Fail(Exception fault) => _eviction.TrySetException(fault);
}
