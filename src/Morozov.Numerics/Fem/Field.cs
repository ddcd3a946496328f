using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>A function of place and time. Places are in the mesh's own unit. A number converts to a constant field.</summary>
public sealed class Field
{
    private readonly Func<Position, double, int, double> _value;

    /// <summary>A function of the place alone.</summary>
    public Field(Func<Position, double> value) : this((place, _, _) => value(place), isSteady: true)
    {
    }

    /// <summary>A function of the place and the time.</summary>
    public Field(Func<Position, double, double> value) : this((place, time, _) => value(place, time), isSteady: false)
    {
    }

    private Field(Func<Position, double, int, double> value, bool isSteady) => (_value, IsSteady) = (value, isSteady);

    internal bool IsSteady { get; }

    /// <summary>A constant.</summary>
    public static implicit operator Field(double value) => new((_, _, _) => value, isSteady: true);

    /// <summary>A coefficient or a source that differs between regions: one field for each cell of the mesh.</summary>
    public static Field ByCell(IReadOnlyList<Field> fields) => new(
        (place, time, cell) =>
            cell >= 0 ? fields[cell].At(place, time) : throw new InputException("A field by cell has no value at a node."),
        fields.All(field => field.IsSteady));

    /// <summary>The value at a place and a time. A field by cell needs the cell too.</summary>
    public double At(Position place, double time = 0, int cell = -1) => _value(place, time, cell);

    /// <summary>The value at the centre of each cell or facet.</summary>
    internal double[] AtCentres(SimplexMesh mesh, IReadOnlyList<Simplex> simplices)
    {
        var values = new double[simplices.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = At(mesh.Centre(simplices[i]), 0, i);
        return values;
    }

    internal Field Times(double factor) => new((place, time, cell) => factor * At(place, time, cell), IsSteady);

    internal Field Plus(Field other) =>
        new((place, time, cell) => At(place, time, cell) + other.At(place, time, cell), IsSteady && other.IsSteady);

    /// <summary>The same field on a mesh in which each cell has become so many consecutive ones.</summary>
    internal Field OnChildren(int count) => new((place, time, cell) => At(place, time, cell < 0 ? cell : cell / count), IsSteady);

    /// <summary>The same field, which refuses a value that is not finite and can be cancelled.</summary>
    internal Field Checked(string name, int dimension, CancellationToken cancellation) => new(
        (place, time, cell) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var value = At(place, time, cell);
            return double.IsFinite(value) ? value : throw NotFinite(name, value, place, dimension, time);
        },
        IsSteady);

    private static InputException NotFinite(string name, double value, Position place, int dimension, double time)
    {
        var coordinates = Enumerable.Range(0, dimension).Select(axis => FormattableString.Invariant($"{"xyz"[axis]} = {place[axis]:G6}"));
        return new(
            FormattableString.Invariant($"The {name} is {value} at {string.Join(", ", coordinates)}, t = {time:G6}. It must be finite."));
    }
}
