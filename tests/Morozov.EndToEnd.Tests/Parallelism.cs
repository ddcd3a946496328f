// Fault tests spend much of their time waiting for a timeout, so a third keeps two cores busy.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
