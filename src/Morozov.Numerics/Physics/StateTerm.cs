using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>An iterate has left the range in which the equation makes sense, or its iteration does not settle.</summary>
internal sealed class DivergedException(string message) : ArithmeticException(message);

/// <summary>How a law g(u) meets its matrix G.</summary>
internal enum TermKind
{
    /// <summary>
    /// Σⱼ Gᵢⱼ ½(gᵢ + gⱼ)(uⱼ − uᵢ), for a G whose rows sum to 0: conduction or advection. It conserves heat, and for a linear g it is
    /// G times Kirchhoff's transform ∫g du.
    /// </summary>
    Edges,

    /// <summary>G g(u): a reaction, or an outflow through some facets.</summary>
    Nodes,

    /// <summary>G times the heat that the nodes gain, which is ∫g du by the trapezoid rule.</summary>
    Heat,
}

/// <summary>A part of an equation that is not linear in u. Its law is taken at the nodes of one material or one boundary.</summary>
internal sealed class StateTerm
{
    /// <summary>A slope is a central difference over this share of u.</summary>
    private const double Nudge = 1e-5;

    private readonly Position[] _places;
    private readonly Func<Position, double, double, double> _law;
    private readonly SparseMatrix _matrix;
    private readonly int _size;

    /// <param name="kind">How the law is used.</param>
    /// <param name="name">The law's, for messages.</param>
    /// <param name="space">The nodes.</param>
    /// <param name="matrix">G, over all nodes.</param>
    /// <param name="simplices">Where the law holds.</param>
    /// <param name="law">g of the place, u and the time.</param>
    public StateTerm(
        TermKind kind, string name, P1Space space, SparseMatrix matrix, IEnumerable<Simplex> simplices, Func<Position, double, double,
            double> law)
    {
        (Kind, Name, Nodes, _law, _size) = (kind, name, space.NodesOf(simplices), law, space.Size);
        (_places, _matrix) = (Array.ConvertAll(Nodes, node => space.Mesh.Nodes[node]), matrix.Select(Nodes, Nodes));
    }

    public TermKind Kind { get; }

    public string Name { get; }

    public int[] Nodes { get; }

    /// <summary>The first and the last u of the law's table; null unless it is one.</summary>
    public (double Least, double Most)? Range { get; init; }

    public long Bytes => _matrix.Bytes + (28L * Nodes.Length);

    /// <summary>g at its nodes.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] Law(ReadOnlySpan<double> u, double time)
    {
        var values = new double[Nodes.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = _law(_places[i], u[Nodes[i]], time);
            if (!double.IsFinite(values[i]) || (Kind != TermKind.Nodes && values[i] <= 0))
                throw Senseless(values[i], u[Nodes[i]]);
        }

        return values;
    }

    /// <summary>dg/du at its nodes.</summary>
    public double[] Slopes(ReadOnlySpan<double> u, double time)
    {
        var slopes = new double[Nodes.Length];
        for (var i = 0; i < slopes.Length; i++)
        {
            var (at, step) = (u[Nodes[i]], Nudge * (1 + Math.Abs(u[Nodes[i]])));
            slopes[i] = (_law(_places[i], at + step, time) - _law(_places[i], at - step, time)) / (2 * step);
        }

        return slopes;
    }

    /// <summary>Adds a multiple of a term of edges or nodes to a residual.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Add(ReadOnlySpan<double> u, double time, double factor, Span<double> residual)
    {
        var law = Law(u, time);
        if (Kind == TermKind.Nodes)
        {
            Scatter(law, factor, residual);
            return;
        }

        var (own, starts, columns, entries) = (new double[Nodes.Length], _matrix.Starts, _matrix.Columns, _matrix.Values);
        Vectors.Gather(u, Nodes, own);
        for (int i = 0, k = 0; i < own.Length; i++)
        {
            var sum = 0.0;
            for (var end = starts[i + 1]; k < end; k++)
                sum += entries[k] * (law[i] + law[columns[k]]) * (own[columns[k]] - own[i]);
            residual[Nodes[i]] += factor * sum / 2;
        }
    }

    /// <summary>Adds the heat that is gained from one state, whose law is given, to another.</summary>
    [MethodImpl(Vectors.Hot)]
    public void AddHeat(ReadOnlySpan<double> from, double[] fromLaw, ReadOnlySpan<double> to, Span<double> heat)
    {
        var gains = Law(to, 0);
        for (var i = 0; i < gains.Length; i++)
            gains[i] = (gains[i] + fromLaw[i]) / 2 * (to[Nodes[i]] - from[Nodes[i]]);
        Scatter(gains, 1, heat);
    }

    /// <summary>The term's derivative with respect to u; or one near it that is as symmetric and definite as G, to iterate with.</summary>
    public SparseMatrix Derivative(ReadOnlySpan<double> u, double time, bool isExact)
    {
        var values = Kind == TermKind.Nodes ? Slopes(u, time) : Law(u, time);
        var slopes = Kind == TermKind.Edges && isExact ? Slopes(u, time) : new double[Nodes.Length];
        var derivative = new SparseBuilder(_size, _size, 2 * _matrix.Values.Length);
        for (var i = 0; i < Nodes.Length; i++)
        {
            for (var k = _matrix.Starts[i]; k < _matrix.Starts[i + 1]; k++)
            {
                var (j, entry) = (_matrix.Columns[k], _matrix.Values[k]);
                if (Kind != TermKind.Edges)
                {
                    var even = Math.CopySign(Math.Sqrt(Math.Abs(values[i] * values[j])), values[i] + values[j]);
                    derivative.Add(Nodes[i], Nodes[j], entry * (isExact ? values[j] : even));
                }
                else if (j != i)
                {
                    var (mean, half) = ((values[i] + values[j]) / 2, (u[Nodes[j]] - u[Nodes[i]]) / 2);
                    derivative.Add(Nodes[i], Nodes[j], entry * (mean + (slopes[j] * half)));
                    derivative.Add(Nodes[i], Nodes[i], entry * ((slopes[i] * half) - mean));
                }
            }
        }

        return derivative.Build();
    }

    private DivergedException Senseless(double value, double u) => new(FormattableString.Invariant(
        $"The {Name} is {value:G4} at u = {u:G6}. It must be {(Kind == TermKind.Nodes ? "finite" : "positive")} wherever u goes."));

    private void Scatter(double[] values, double factor, Span<double> target)
    {
        var image = _matrix.Times(values);
        for (var i = 0; i < image.Length; i++)
            target[Nodes[i]] += factor * image[i];
    }
}
