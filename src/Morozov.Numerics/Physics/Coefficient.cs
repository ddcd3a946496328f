using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>A coefficient on the cells of a mesh: a number in each, or a law that follows u.</summary>
internal sealed class Coefficient
{
    private readonly Field _field;
    private readonly SimplexMesh _mesh;

    public Coefficient(Field field, string name, SimplexMesh mesh, double typical, CancellationToken cancellation)
    {
        (_field, Name, _mesh, Linear) = (field, name, mesh, field.Checked(name, mesh.Dimension, cancellation).AtCentres(mesh, mesh.Cells));
        Typical = field.IsLinear
            ? Linear
            : [.. Linear.Select((value, cell) => field.LawIn(cell)?.At(mesh.Centre(mesh.Cells[cell]), typical) ?? value)];
        Remark = field.IsLinear ? "" : FormattableString.Invariant($" and u = {typical:G6}");
    }

    public string Name { get; }

    /// <summary>At each cell's centre; 0 where a law holds.</summary>
    public double[] Linear { get; }

    /// <summary>The same, with each law at a typical u.</summary>
    public double[] Typical { get; }

    private string Remark { get; }

    /// <summary>Each law, with 1 for its cells and 0 for the others.</summary>
    public IEnumerable<(StateLaw Law, double[] Mask)> Laws() =>
        _field.IsLinear ? [] : Enumerable.Range(0, Linear.Length).Select(_field.LawIn)
        .OfType<StateLaw>().Distinct().Select(law => (law, Linear.Select((_, cell) => _field.LawIn(cell) == law ? 1.0 : 0).ToArray()));

    public Coefficient Positive()
    {
        if (Array.FindIndex(Typical, value => !(value > 0)) is not (>= 0 and var cell))
            return this;
        var place = _mesh.Centre(_mesh.Cells[cell]).ToString(_mesh.Dimension);
        throw new InputException(FormattableString.Invariant($"The {Name} is {Typical[cell]:G6} at {place}{Remark}. It must be positive."));
    }
}
