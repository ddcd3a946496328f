using System.Text.RegularExpressions;

namespace Morozov.Numerics.Meshes.Reading.Vtk;

internal sealed record VtkCellArray(string Name, bool IsInteger, double[] Values)
{
    /// <summary>Marks a cell that the array does not cover.</summary>
    public const int Absent = int.MinValue + 1;
}

/// <summary>
/// Finds the regions and boundaries among a VTK file's cell arrays. Where several arrays could hold them, none is preferred:
/// each value of each becomes a group named ARRAY_VALUE, with a number so large that no plain tag picks it by mistake.
/// </summary>
internal sealed partial class VtkTags(List<VtkCellArray> arrays)
{
    private const int FirstStandInNumber = 1_000_001;

    /// <summary>In fewer cells, tags may well be all different.</summary>
    private const int FewCells = 8;

    private readonly Dictionary<(string Array, int Value), int> _standIns = [];

    public static VtkTags Choose(IEnumerable<VtkCellArray> all)
    {
        var candidates = all.Where(array => (array.IsInteger || TagName().IsMatch(array.Name)) && !Bookkeeping().IsMatch(array.Name))
            .Where(array => array.Values.All(value => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue) && !IsCounter(array))
            .ToList();

        // As in Gmsh's own format, entities count only where there is no physical group.
        if (candidates.Find(array => array.Name == "gmsh:physical" && array.Values.Any(value => value != 0)) is { } physicals)
            return new VtkTags([physicals]);
        candidates.RemoveAll(array => array.Name == "gmsh:physical");
        var varied = candidates.FindAll(array => array.Values.Any(value => value != array.Values[0]));
        candidates = varied.Count > 0 ? varied : candidates;
        var named = candidates.FindAll(array => TagName().IsMatch(array.Name));
        return new VtkTags(named.Count > 0 ? named : candidates);
    }

    public void Apply(int cell, DraftGroups groups, int element)
    {
        foreach (var array in arrays)
        {
            var number = (int)array.Values[cell];
            if (number == VtkCellArray.Absent)
                continue;

            // Gmsh's sign is only an orientation, but its −1 stands for no group.
            if (array.Name is "CellEntityIds" or "gmsh:physical" && number < -1)
                number = -number;
            if (arrays.Count > 1)
            {
                var key = (array.Name, Value: number);
                _standIns.TryAdd(key, FirstStandInNumber + _standIns.Count);
                number = _standIns[key];
                groups.Name(number, FormattableString.Invariant($"{key.Name}_{key.Value}"));
            }

            groups.Add(number, element);
        }
    }

    private static bool IsCounter(VtkCellArray array) =>
        array.Values.Length > FewCells && 2 * array.Values.Distinct().Count() > array.Values.Length;

    [GeneratedRegex(
        @"material|region|domain|physical|entity|marker|attribute|zone|group|label|(\b|_)(mat|tags?|ref|part)(ids?)?(\b|_)|netgen:index",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TagName();

    [GeneratedRegex("^vtk|ghost|partition|process|rank|^(global|pedigree)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Bookkeeping();
}
