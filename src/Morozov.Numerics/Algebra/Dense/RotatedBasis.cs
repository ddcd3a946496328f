using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Vectors that undergo very many plane rotations. Those are noted, and then applied to one strip of coordinates at a time, which
/// stays in the cache meanwhile.
/// </summary>
internal sealed class RotatedBasis
{
    private const int Batch = 1 << 15;
    private const int Half = Panel.Half;

    /// <summary>A row for each vector, and a lane for each of the strip's coordinates.</summary>
    private readonly Panel[] _strips;

    private readonly List<Rotation> _pending = [];
    private readonly int _size;
    private readonly CancellationToken _cancellation;

    /// <summary>Starts as the columns of a square product of reflections.</summary>
    public RotatedBasis(Reflections product, int size, CancellationToken cancellation)
    {
        (_size, _cancellation) = (size, cancellation);
        _strips = Array.ConvertAll(Indices.All(Panel.RoundUp(size) / Panel.Width), _ => new Panel(size));
        var panels = new Pool<Panel>(() => new Panel(Panel.RoundUp(size)));
        SharedLoop.For(_strips.Length, piece =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var loan = panels.Rent();
            var (first, end, columns) = (piece * Panel.Width, Math.Min(size, (piece + 1) * Panel.Width), loan.Item);
            columns.Values.Clear();
            for (var j = first; j < end; j++)
                columns[j, j - first] = 1;
            product.Apply(columns, end);
            for (var strip = 0; strip < _strips.Length; strip++)
            {
                var square = columns.Slice(strip * Panel.Width, Panel.Width);
                Transposition.FromLanes(square, Panel.Width, _strips[strip].Slice(first, end - first));
            }
        });
    }

    /// <summary>(x, y) becomes (cos x + sin y, cos y − sin x). It is quickest where x is the y of the rotation before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rotate(int x, int y, double cos, double sin)
    {
        _pending.Add(new Rotation(x, y, cos, sin));
        if (_pending.Count == Batch)
            Flush();
    }

    public void CopyTo(int index, Span<double> vector)
    {
        Flush();
        for (var first = 0; first < _size; first += Panel.Width)
            _strips[first / Panel.Width].Slice(index, 1)[..Math.Min(Panel.Width, _size - first)].CopyTo(vector[first..]);
    }

    [MethodImpl(Vectors.Hot)]
    private static unsafe void Apply(ReadOnlySpan<Rotation> rotations, Panel strip)
    {
        fixed (double* rows = strip.Values)
        {
            var held = rows + (rotations[0].X * Panel.Width);
            Vector512<double> low = Vector512.Load(held), high = Vector512.Load(held + Half);
            foreach (ref readonly var rotation in rotations)
            {
                double* x = rows + (rotation.X * Panel.Width), y = rows + (rotation.Y * Panel.Width);
                if (x != held)
                {
                    low.Store(held);
                    high.Store(held + Half);
                    low = Vector512.Load(x);
                    high = Vector512.Load(x + Half);
                }

                Vector512<double> cos = Vector512.Create(rotation.Cos), sin = Vector512.Create(rotation.Sin);
                Vector512<double> otherLow = Vector512.Load(y), otherHigh = Vector512.Load(y + Half);
                Vector512.MultiplyAddEstimate(cos, low, sin * otherLow).Store(x);
                Vector512.MultiplyAddEstimate(cos, high, sin * otherHigh).Store(x + Half);
                low = Vector512.MultiplyAddEstimate(-sin, low, cos * otherLow);
                high = Vector512.MultiplyAddEstimate(-sin, high, cos * otherHigh);
                held = y;
            }

            low.Store(held);
            high.Store(held + Half);
        }
    }

    private void Flush()
    {
        if (_pending.Count == 0)
            return;
        SharedLoop.For(_strips.Length, strip =>
        {
            _cancellation.ThrowIfCancellationRequested();
            Apply(CollectionsMarshal.AsSpan(_pending), _strips[strip]);
        });
        _pending.Clear();
    }

    private readonly record struct Rotation(int X, int Y, double Cos, double Sin);
}
