using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>The columns that say where a reading was taken, and their unit.</summary>
internal sealed class PlaceColumns
{
    private readonly Sheet _sheet;
    private readonly string?[] _units;

    public PlaceColumns(Sheet sheet, int dimension)
    {
        _sheet = sheet;
        Columns = [.. Enumerable.Range(0, dimension).Select(axis => sheet.Claim(Vocabulary.Axes[axis])
            ?? sheet.Claim(Vocabulary.OtherAxes[axis])
            ?? throw sheet.Missing($"{Vocabulary.AxisNames[axis]}, which a place in {dimension}D needs"))];

        // "x (mm), y" means both.
        var shared = Columns.Select(column => sheet.Names[column].Unit).FirstOrDefault(unit => unit is not null)
            ?? Units.WithLostSigns(sheet.Table.LengthUnit);
        _units = Array.ConvertAll(Columns, column => sheet.Names[column].Unit ?? shared);
        if (shared is null || (sheet.Options.Unit is not null && _units.All(unit => Units.Metres(unit!) is not null)))
            return;

        if (sheet.Options.Unit is { } mesh)
        {
            throw sheet.HeaderFault(
                $"the places are in {Sheet.Quote(_units.First(unit => Units.Metres(unit!) is null)!)}, "
                + $"which cannot be converted to {mesh}. State a unit from nm to km, in or ft in the header.");
        }

        if (_units.Select(unit => Units.Metres(unit!)).OfType<decimal>().Distinct().Count() > 1)
            throw sheet.HeaderFault($"the coordinates are in {string.Join(" and ", _units.Distinct())}. Set domain.unit to convert them.");
        AssumedUnit = shared;
        sheet.Notice($"the places are in {Sheet.Quote(shared)}, which is taken to be the mesh's unit. If it is not, set domain.unit.");
    }

    public int[] Columns { get; }

    /// <summary>The unit that the file states, if the study states none to convert it to.</summary>
    public string? AssumedUnit { get; }

    public Position[] Read(NumberColumns numbers)
    {
        var axes = Columns.Select((column, axis) => InMeshUnit(numbers[column], axis)).ToArray();
        foreach (var column in _sheet.Free.Where(column => Vocabulary.IsAxis(_sheet.Names[column])))
        {
            if (new ColumnProfile(_sheet, column, _sheet.Rows).VariesBeside(Columns))
                _sheet.Notice($"the column {_sheet.Names[column]} varies, but is ignored, as the mesh is in {Columns.Length}D.");
        }

        double At(int axis, int rank) => axis < axes.Length ? axes[axis][rank] : 0;
        return [.. Enumerable.Range(0, _sheet.Rows.Count).Select(rank => new Position(At(0, rank), At(1, rank), At(2, rank)))];
    }

    private double[] InMeshUnit(double[] values, int axis)
    {
        if (_units[axis] is not { } unit || _sheet.Options.Unit is not { } mesh || Units.Metres(unit) == Units.Metres(mesh))
            return values;
        if (axis == 0 || _units[axis - 1] != unit)
            _sheet.Notice($"coordinates in {unit} are converted to {mesh}.");
        var (from, to) = (Units.Metres(unit)!.Value, Units.Metres(mesh) ?? throw new ArgumentException($"{mesh} is no unit of length."));
        return Array.ConvertAll(values, value => Units.Convert(value, from, to));
    }
}
