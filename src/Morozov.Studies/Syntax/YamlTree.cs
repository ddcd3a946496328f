using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Morozov.Studies.Syntax;

/// <summary>Builds nodes from YamlDotNet's events, because its own object model bounds neither nesting nor aliases.</summary>
internal sealed class YamlTree
{
    private const string MergeKey = "<<";

    private readonly Parser _parser;
    private readonly string _file;
    private readonly Dictionary<string, (Node Node, int Size)> _anchors = [];
    private int _size;

    private YamlTree(string text, string file)
    {
        _parser = new Parser(new StringReader(text));
        _file = file;
    }

    public static MapNode Read(string text, string file)
    {
        SyntaxErrors.RefuseControlCharacters(text, file);

        // Text copied from a web page or a document has no-break spaces, which look like any other.
        text = text.Replace('\u00a0', ' ');
        var tree = new YamlTree(text, file);
        try
        {
            return tree.ReadDocument();
        }
        catch (YamlException error)
        {
            throw SyntaxErrors.Explain(error.Message, (int)error.Start.Line, text, file);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            // YamlDotNet's scanner fails in these ways, with no position, on some unclosed brackets and bad escapes.
            var line = (int)(tree._parser.Current?.End.Line ?? 1);
            throw SyntaxErrors.Explain("Something here is not closed or not complete.", line, text, file);
        }
    }

    private MapNode ReadDocument()
    {
        _parser.Consume<StreamStart>();
        Node? root = null;
        while (_parser.TryConsume<DocumentStart>(out var start))
        {
            var node = ReadNode(depth: 0);
            _parser.Consume<DocumentEnd>();
            if (node is ScalarNode { IsNull: true })
                continue;
            if (root is not null)
                throw PlaceOf(start).Error("A second document starts here. A file holds one study: remove the '---', or split the file.");

            root = node;
        }

        return root switch
        {
            null => throw new Place(_file).Error("The file is empty. 'morozov init' writes a study to start from."),
            MapNode map => map,
            _ => throw root.Place.Error($"A study is a set of keys, such as 'name: alpha', but this is {root.Description}."),
        };
    }

    private Node ReadNode(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
            return Resolve(alias);

        var start = _parser.Consume<NodeEvent>();
        var place = PlaceOf(start);
        if (depth > StudyLimits.Nesting)
            throw place.Error($"Lists and keys are nested more than {StudyLimits.Nesting} deep, which is the limit.");
        if (!start.Tag.IsEmpty && !start.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
            throw place.Error($"The YAML tag {Wording.Quote(start.Tag.Value)} has no meaning in a study. Remove it, or quote the value.");

        var sizeBefore = _size;
        Grow(1, place);
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, scalar.Style == ScalarStyle.Plain, scalar.Start.Index, scalar.End.Index),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor.Value] = (node, _size - sizeBefore);

        return node;
    }

    private Node Resolve(AnchorAlias alias)
    {
        var name = alias.Value.Value;
        if (!_anchors.TryGetValue(name, out var anchor))
            throw PlaceOf(alias).Error($"The alias {Wording.Quote("*" + name)} has no anchor before it. If it is text, put it in quotes.");

        Grow(anchor.Size, PlaceOf(alias));
        return anchor.Node;
    }

    private ListNode ReadList(Place place, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));

        return new ListNode(place, items);
    }

    private MapNode ReadMap(Place place, int depth)
    {
        var entries = new OrderedDictionary<string, Entry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var keyNode = ReadNode(depth + 1);
            if (keyNode is not ScalarNode key)
                throw keyNode.Place.Error($"A key must be a word, not {keyNode.Description}.");

            var entry = new Entry(key.Text, key.Place, ReadNode(depth + 1));
            if (!entries.TryAdd(key.Text, entry))
                throw SyntaxErrors.DuplicateKey(entries[key.Text], entry);
        }

        if (entries.Remove(MergeKey, out var merge))
        {
            foreach (var entry in merge.Value.AsItems().SelectMany(source => source.AsMap(MergeKey, "<<: *first").Entries))
                entries.TryAdd(entry.Key, entry);
        }

        return new MapNode(place, [.. entries.Values]);
    }

    private void Grow(int entries, Place place)
    {
        _size += entries;
        if (_size > StudyLimits.Entries)
            throw place.Error($"With its aliases written out, the file passes the limit of {StudyLimits.Entries:N0} entries.");
    }

    private Place PlaceOf(ParsingEvent parsed) => new(_file, (int)parsed.Start.Line);
}
