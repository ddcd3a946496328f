namespace Morozov.Studies.Settings;

/// <summary>The declared keys as they nest. A key may take a value of its own, or other keys, or either.</summary>
internal sealed class KeyTree
{
    private const string ItemSegment = "N";
    private readonly List<KeyTree> _children = [];

    private KeyTree(string key, string segment) => (Key, Segment) = (key, segment);

    /// <summary>The whole path, as declared; empty at the top.</summary>
    public string Key { get; }

    public string Segment { get; }

    public Setting? Setting { get; private set; }

    /// <summary>The keys within it that have fixed names.</summary>
    public IEnumerable<KeyTree> Fixed => _children.Where(child => !Setting.IsPlaceholder(child.Segment));

    /// <summary>What each key of the user's own naming holds, if it takes such keys.</summary>
    public KeyTree? Named => _children.Find(child => child.Segment != ItemSegment && Setting.IsPlaceholder(child.Segment));

    /// <summary>What each item holds, if it takes a list of maps. The list is no axis, but each number in it may be.</summary>
    public KeyTree? Item => _children.Find(child => child.Segment == ItemSegment);

    public bool TakesKeys => Fixed.Any() || Named is not null;

    public static KeyTree Of(IEnumerable<Setting> settings)
    {
        var root = new KeyTree("", "");
        foreach (var setting in settings)
            setting.Path.Aggregate(root, (parent, segment) => parent.Child(segment)).Setting = setting;
        return root;
    }

    public KeyTree? Find(string segment) => Fixed.FirstOrDefault(child => child.Segment == segment);

    /// <summary>
    /// All settings in the order of a scenario's stored form: as declared, and names as they first come among those given.
    /// </summary>
    public IEnumerable<Setting> Expand(IReadOnlyList<Setting> given, string? name = null)
    {
        var inner = _children.SelectMany(child => !Setting.IsPlaceholder(child.Segment)
            ? child.Expand(given, name)
            : given.Where(setting => $"{setting.Declaration.Key}.".StartsWith($"{child.Key}.", StringComparison.Ordinal))
                .Select(setting => setting.Name).Distinct().SelectMany(found => child.Expand(given, found)));
        return Setting is null ? inner : inner.Prepend(Setting.For(name));
    }

    private KeyTree Child(string segment)
    {
        if (!_children.Exists(child => child.Segment == segment))
            _children.Add(new KeyTree(Key.Length == 0 ? segment : $"{Key}.{segment}", segment));
        return _children.First(child => child.Segment == segment);
    }
}
