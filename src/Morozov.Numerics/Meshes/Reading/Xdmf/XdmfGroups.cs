using Morozov.Numerics.Meshes.Reading.Vtk;

namespace Morozov.Numerics.Meshes.Reading.Xdmf;

/// <summary>Makes groups of an XDMF file's cell attributes and sets, for each dimension apart. Cells count on through all grids.</summary>
internal sealed class XdmfGroups(MeshScanner scanner)
{
    /// <summary>Finds no match, so that a search ends at the first of several equal numbers.</summary>
    private static readonly Comparer<int> Before = Comparer<int>.Create((cell, sought) => cell < sought ? -1 : 1);

    private long _blanks;

    public List<(DraftGroups Groups, int Element, int Cell)> Elements { get; } = [];

    public List<(int FirstCell, VtkCellArray Array)> Arrays { get; } = [];

    public List<(string Name, HashSet<int> Cells)> Sets { get; } = [];

    public void Apply()
    {
        foreach (var elements in Elements.GroupBy(element => element.Groups))
        {
            var (groups, cells) = (elements.Key, elements.Select(element => element.Cell).ToList());
            var arrays = Arrays.GroupBy(array => array.Array.Name).Select(parts => Gathered(parts, cells)).OfType<VtkCellArray>();
            var tags = VtkTags.Choose(arrays);
            foreach (var (index, element) in elements.Index())
                tags.Apply(index, groups, element.Element);

            var number = groups.Select(group => group.Number).DefaultIfEmpty().Max();
            var elementsOf = Sets.Count == 0 ? null : elements.ToLookup(element => element.Cell, element => element.Element);
            foreach (var set in Sets.GroupBy(set => set.Name))
            {
                var members = set.SelectMany(part => part.Cells).SelectMany(cell => elementsOf![cell]).ToList();
                if (members.Count > 0)
                    groups.Name(++number, set.Key);
                members.ForEach(element => groups.Add(number, element));
            }
        }
    }

    /// <summary>The values that the grids' attributes of one name give to some cells; null if they cover none of them.</summary>
    private VtkCellArray? Gathered(IGrouping<string, (int FirstCell, VtkCellArray Array)> parts, List<int> cells)
    {
        double[]? values = null;
        foreach (var (first, array) in parts)
        {
            for (var i = ~cells.BinarySearch(first, Before); i < cells.Count && cells[i] - first < array.Values.Length; i++)
                (values ??= Blank(cells.Count))[i] = array.Values[cells[i] - first];
        }

        return values is null ? null : new VtkCellArray(parts.Key, parts.All(part => part.Array.IsInteger), values);
    }

    private double[] Blank(int count) => (_blanks += count) * sizeof(double) <= MeshReader.MaxUnpackedBytes
        ? [.. Enumerable.Repeat<double>(VtkCellArray.Absent, count)]
        : throw scanner.Error(MeshReader.UnpacksTooLarge);
}
