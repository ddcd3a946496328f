namespace Morozov.Numerics.Hosting;

/// <summary>What the program round a long solve may offer it: spare threads, and an ear. Results depend on neither.</summary>
public interface ISolveHost
{
    /// <summary>Whether lent threads are wanted for other work. Each then leaves once it has finished its present piece.</summary>
    bool WantsThreadsBack => false;

    /// <summary>Starts some work on a thread that is idle now, and returns false if there is none. The work never throws.</summary>
    bool TryLend(Action work);

    /// <summary>Hears that one of its threads begins or ceases to wait for another's work, so that a core is free meanwhile.</summary>
    void SetWaiting(bool isWaiting)
    {
    }

    /// <summary>Hears what a solve is doing, and the share of that stage that is done if it is known. It must return at once.</summary>
    void Report(string stage, double? share);
}
