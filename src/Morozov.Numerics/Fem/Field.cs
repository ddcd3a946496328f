using MathNet.Numerics.Interpolation;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>A coefficient as a function of the place and of u.</summary>
internal sealed class StateLaw(Func<Position, double, double> at, (double Least, double Most)? range)
{
    public Func<Position, double, double> At => at;

    /// <summary>The first and the last u of a table; null for a formula.</summary>
    public (double Least, double Most)? Range => range;
}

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

    /// <summary>Whether it follows u nowhere.</summary>
    internal bool IsLinear => Laws is null;

    /// <summary>The law in each cell, or null in one that has a number.</summary>
    private Func<int, StateLaw?>? Laws { get; init; }

    /// <summary>A constant.</summary>
    public static implicit operator Field(double value) => new((_, _, _) => value, isSteady: true);

    /// <summary>A coefficient or a source that differs between regions: one field for each cell of the mesh.</summary>
    public static Field ByCell(IReadOnlyList<Field> fields) => new(
        (place, time, cell) =>
            cell >= 0 ? fields[cell].At(place, time) : throw new InputException("A field by cell has no value at a node."),
        fields.All(field => field.IsSteady))
    {
        Laws = fields.All(field => field.IsLinear) ? null : cell => fields[cell].LawIn(-1),
    };

    /// <summary>A coefficient that follows the temperature: a function of the place and of u. <see cref="At"/> gives 0 for it.</summary>
    public static Field OfState(Func<Position, double, double> value) => Of(new StateLaw(value, null));

    /// <summary>The same from a table, which is linear between its rows and level beyond them.</summary>
    /// <exception cref="InputException">There are not two rows, or their u do not rise.</exception>
    public static Field Table(IReadOnlyList<(double U, double Value)> rows)
    {
        double[] at = [.. rows.Select(row => row.U)], values = [.. rows.Select(row => row.Value)];
        if (at.Length < 2 || at.Zip(at[1..], (one, next) => one < next).Contains(false))
            throw new InputException("A table needs two rows or more, whose u rise.");
        var line = LinearSpline.InterpolateSorted(at, values);
        return Of(new StateLaw((_, u) => line.Interpolate(Math.Clamp(u, at[0], at[^1])), (at[0], at[^1])));
    }

    /// <summary>The value at a place and a time. A field by cell needs the cell too.</summary>
    public double At(Position place, double time = 0, int cell = -1) => _value(place, time, cell);

    /// <summary>The value where u is known, whether or not it follows u.</summary>
    internal double Given(Position place, double u, int cell = -1, double time = 0) => LawIn(cell)?.At(place, u) ?? At(place, time, cell);

    /// <summary>Null where it does not follow u. Only a field by cell needs the cell.</summary>
    internal StateLaw? LawIn(int cell) => Laws?.Invoke(cell);

    /// <summary>The value at the centre of each cell or facet.</summary>
    internal double[] AtCentres(SimplexMesh mesh, IReadOnlyList<Simplex> simplices)
    {
        var values = new double[simplices.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = At(mesh.Centre(simplices[i]), 0, i);
        return values;
    }

    internal Field Plus(Field other) =>
        new((place, time, cell) => At(place, time, cell) + other.At(place, time, cell), IsSteady && other.IsSteady);

    /// <summary>The same field on a mesh in which each cell has become so many consecutive ones.</summary>
    internal Field OnChildren(int count) => new((place, time, cell) => At(place, time, cell < 0 ? cell : cell / count), IsSteady)
    {
        Laws = Laws is null ? null : cell => Laws(cell < 0 ? cell : cell / count),
    };

    /// <summary>The same field, which refuses a value that is not finite and can be cancelled.</summary>
    internal Field Checked(string name, int dimension, CancellationToken cancellation) => new(
        (place, time, cell) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var value = At(place, time, cell);
            return double.IsFinite(value) ? value : throw NotFinite(name, value, place, dimension, time);
        },
        IsSteady);

    private static Field Of(StateLaw law) => new((_, _, _) => 0, isSteady: true) { Laws = _ => law };

    private static InputException NotFinite(string name, double value, Position place, int dimension, double time)
    {
        var coordinates = Enumerable.Range(0, dimension).Select(axis => FormattableString.Invariant($"{"xyz"[axis]} = {place[axis]:G6}"));
        return new(
            FormattableString.Invariant($"The {name} is {value} at {string.Join(", ", coordinates)}, t = {time:G6}. It must be finite."));
    }
}
