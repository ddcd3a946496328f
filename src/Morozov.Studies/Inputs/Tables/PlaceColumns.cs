using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>The columns that say where a reading was taken.</summary>
internal sealed class PlaceColumns(Sheet sheet, int dimension)
{
    public int[] Columns { get; } =
        [.. Enumerable.Range(0, dimension).Select(axis => sheet.Claim(Vocabulary.Axes[axis]) ?? throw Missing(sheet, axis, dimension))];

    public Position[] Read(NumberColumns numbers)
    {
        var axes = Array.ConvertAll(Columns, column => numbers[column]);
        double At(int axis, int rank) => axis < axes.Length ? axes[axis][rank] : 0;
        return [.. Enumerable.Range(0, sheet.Rows.Count).Select(rank => new Position(At(0, rank), At(1, rank), At(2, rank)))];
    }

    private static Numerics.InputException Missing(Sheet sheet, int axis, int dimension) =>
        sheet.Missing($"{Vocabulary.AxisNames[axis]}, which a place in {dimension}D needs");
}
