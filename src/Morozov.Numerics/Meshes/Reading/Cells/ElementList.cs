using System.Runtime.InteropServices;

namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>A file's elements of one dimension.</summary>
internal sealed class ElementList
{
    private readonly List<(CellType Type, int Start, int Mark)> _elements = [];
    private readonly List<long> _tags = [];
    private int[] _nodes = [];

    public int Count => _elements.Count;

    public IEnumerable<CellType> Types => _elements.Select(element => element.Type);

    public int Add(CellType type, ReadOnlySpan<long> nodeTags, int mark)
    {
        _elements.Add((type, _tags.Count, mark));
        _tags.AddRange(nodeTags);
        return Count - 1;
    }

    public CellType TypeOf(int element) => _elements[element].Type;

    /// <summary>Where it stands in the file.</summary>
    public int MarkOf(int element) => _elements[element].Mark;

    /// <summary>The indices that <see cref="Resolve"/> found.</summary>
    public ReadOnlySpan<int> NodesOf(int element) => _nodes.AsSpan(_elements[element].Start, _elements[element].Type.Nodes);

    public void Resolve(Dictionary<long, int> nodeOfTag, MeshScanner scanner)
    {
        _nodes = new int[_tags.Count];
        foreach (var (type, start, mark) in CollectionsMarshal.AsSpan(_elements))
        {
            for (var i = start; i < start + type.Nodes; i++)
            {
                if (nodeOfTag.TryGetValue(_tags[i], out _nodes[i]))
                    continue;
                var remedy = _tags[i] == 0 ? "Nodes are numbered from 1." : "Save the mesh again.";
                throw scanner.Error($"an element uses node {_tags[i]}, which the file does not define. {remedy}", mark);
            }
        }
    }
}
