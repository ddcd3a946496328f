namespace Morozov.Numerics.Meshes;

/// <summary>The numbers below a count, in sets that can be joined.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    public void Join(int member, int other) => _parent[Of(other)] = Of(member);

    /// <summary>A member that stands for the set.</summary>
    public int Of(int member)
    {
        while (_parent[member] != member)
        {
            _parent[member] = _parent[_parent[member]];
            member = _parent[member];
        }

        return member;
    }
}
