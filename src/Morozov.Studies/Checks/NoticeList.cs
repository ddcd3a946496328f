namespace Morozov.Studies.Checks;

/// <summary>Distinct notices, with only the first few on each topic, so that a large sweep does not bury the rest.</summary>
internal sealed class NoticeList
{
    private const int MaxPerTopic = 5;

    /// <summary>One file can earn this many, and each may be the one that matters.</summary>
    private const int MaxOnReading = 20;

    private readonly OrderedDictionary<string, List<string>> _byTopic = [];

    /// <summary>Whether more on the topic would go unseen, so that a costly check can be skipped.</summary>
    public bool IsFull(string topic) => _byTopic.TryGetValue(topic, out var notices) && notices.Count > MaxPerTopic;

    /// <param name="topic">Completes "There are more notices about …".</param>
    public void Add(string topic, string notice, int most = MaxPerTopic)
    {
        if (!_byTopic.TryGetValue(topic, out var notices))
            _byTopic[topic] = notices = [];
        if (notices.Count <= most && !notices.Contains(notice))
            notices.Add(notices.Count < most ? notice : $"There are more notices about {topic}; they are not shown.");
    }

    public void AddOnReading(IEnumerable<string> notices)
    {
        foreach (var notice in notices)
            Add("how the measurements were read", notice, MaxOnReading);
    }

    public IReadOnlyList<string> ToList() => [.. _byTopic.Values.SelectMany(notices => notices)];
}
