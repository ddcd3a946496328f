using System.Collections;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>The groups of one dimension, by ascending number. Each dimension numbers its groups afresh.</summary>
internal sealed class DraftGroups(MeshScanner scanner) : IEnumerable<(int Number, string? Name, List<int> Members)>
{
    private readonly Dictionary<int, List<int>> _members = [];
    private readonly Dictionary<int, string> _names = [];
    private int _memberships;

    public void Add(int number, int element)
    {
        if (++_memberships > MeshReader.MaxElements)
            throw scanner.Error($"the groups hold more than the limit of {MeshReader.MaxElements} elements in all. Use fewer groups.");
        Members(number).Add(element);
    }

    public void Name(int number, string name)
    {
        Members(number);
        _names[number] = name;
    }

    public IEnumerator<(int Number, string? Name, List<int> Members)> GetEnumerator() =>
        _members.Keys.Order().Select(number => (number, _names.GetValueOrDefault(number), _members[number])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private List<int> Members(int number)
    {
        if (!_members.TryGetValue(number, out var members))
            _members[number] = members = [];
        return members;
    }
}
