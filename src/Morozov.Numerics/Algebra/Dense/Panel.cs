using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// <see cref="Width"/> vectors stored row by row, one in each SIMD lane. Kernels treat every lane alike and never mix
/// two, so a lane's result does not depend on its neighbours.
/// </summary>
internal sealed unsafe class Panel
{
    public const int Width = 16;

    /// <summary>The lanes of a 512-bit vector.</summary>
    public const int Half = Width / 2;

    public const int CacheLine = 64;

    private readonly double[] _storage;
    private readonly int _offset;

    public Panel(int rows)
    {
        Rows = rows;
        _storage = HugePages.Array<double>((rows * Width) + (CacheLine / sizeof(double)));
        // Alignment is only for speed: it is lost, harmlessly, if the collector moves the array.
        fixed (double* start = _storage)
            _offset = (int)(Aligned(start) - start);
    }

    public int Rows { get; }

    public Span<double> Values => new(_storage, _offset, Rows * Width);

    public ref double this[int row, int lane] => ref _storage[_offset + (row * Width) + lane];

    /// <summary>The least multiple of <see cref="Width"/> that holds <paramref name="count"/>.</summary>
    public static int RoundUp(int count) => (count + Width - 1) / Width * Width;

    /// <summary>The first address from this one on at which a cache line begins.</summary>
    public static double* Aligned(double* start) => (double*)(((nint)start + CacheLine - 1) & -CacheLine);

    public Span<double> Slice(int firstRow, int rows) => Values.Slice(firstRow * Width, rows * Width);

    [MethodImpl(Vectors.Hot)]
    public void GetLane(int lane, Span<double> vector)
    {
        var values = Values;
        for (var i = 0; i < vector.Length; i++)
            vector[i] = values[(i * Width) + lane];
    }

    [MethodImpl(Vectors.Hot)]
    public void SetLane(int lane, ReadOnlySpan<double> vector)
    {
        var values = Values;
        for (var i = 0; i < vector.Length; i++)
            values[(i * Width) + lane] = vector[i];
    }

    /// <summary>Copies <paramref name="vector"/> into every lane.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Broadcast(ReadOnlySpan<double> vector)
    {
        fixed (double* x = Slice(0, vector.Length))
        {
            for (var i = 0; i < vector.Length; i++)
            {
                Vector512.Create(vector[i]).Store(x + (i * Width));
                Vector512.Create(vector[i]).Store(x + (i * Width) + Half);
            }
        }
    }

    /// <summary>Multiplies each lane by its own factor.</summary>
    public void ScaleLanes(ReadOnlySpan<double> factors) => ScaleLanes(factors, this);

    /// <summary>The same into another panel.</summary>
    [MethodImpl(Vectors.Hot)]
    public void ScaleLanes(ReadOnlySpan<double> factors, Panel result)
    {
        fixed (double* x = Values, y = result.Slice(0, Rows), f = factors[..Width])
        {
            Vector512<double> low = Vector512.Load(f), high = Vector512.Load(f + Half);
            for (nint i = 0, end = Rows * Width; i < end; i += Width)
            {
                (Vector512.Load(x + i) * low).Store(y + i);
                (Vector512.Load(x + i + Half) * high).Store(y + i + Half);
            }
        }
    }

    /// <summary>The dot product of each lane with the same lane of <paramref name="other"/>.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Dots(Panel other, Span<double> results)
    {
        fixed (double* x = Values, y = other.Slice(0, Rows), result = results[..Width])
        {
            Vector512<double> low = default, high = default;
            for (nint i = 0, end = Rows * Width; i < end; i += Width)
            {
                low = Vector512.MultiplyAddEstimate(Vector512.Load(x + i), Vector512.Load(y + i), low);
                high = Vector512.MultiplyAddEstimate(Vector512.Load(x + i + Half), Vector512.Load(y + i + Half), high);
            }

            low.Store(result);
            high.Store(result + Half);
        }
    }
}
