using System.Buffers;

namespace Morozov.Numerics.Algebra;

/// <summary>A borrowed vector with any values in it. Large arrays that are made for each product would keep the collector busy.</summary>
internal readonly struct Scratch(int length) : IDisposable
{
    private readonly double[] _array = ArrayPool<double>.Shared.Rent(length);

    public Span<double> Values => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<double>.Shared.Return(_array);
}
