using System.Runtime.InteropServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Native memory for the fronts of one factorisation, aligned to cache lines. The C library would return each large block to the
/// system and fault the next one in anew, so these are cut from a few chunks, at the lowest place that fits. Thread-safe.
/// </summary>
internal sealed unsafe class FrontArena(nint chunkLength) : IDisposable
{
    private const int Line = Panel.CacheLine / sizeof(double);
    private const int LeastLarge = 4096;

    private readonly Lock _gate = new();
    private readonly List<nint> _chunks = [];
    private readonly List<Gap> _gaps = [];

    /// <summary>The two words before a block hold its size in bytes and, for a small one, the C library's address.</summary>
    public double* Allocate(nint length)
    {
        var bytes = ((length + (2 * Line) - 1) & -Line) * sizeof(double);
        var small = length < LeastLarge ? (nint)NativeMemory.Alloc((nuint)bytes + Panel.CacheLine) : 0;
        var start = (nint*)(Panel.Aligned((double*)(small == 0 ? Take(bytes) : small)) + Line);
        (start[-1], start[-2]) = (bytes, small);
        return (double*)start;
    }

    public void Free(double* block)
    {
        if (block is null)
            return;
        var header = (nint*)block;
        if (header[-2] != 0)
            NativeMemory.Free((void*)header[-2]);
        else
            Give((nint)(block - Line), header[-1]);
    }

    public void Dispose()
    {
        foreach (var chunk in _chunks)
            NativeMemory.Free((void*)chunk);
    }

    private nint Take(nint bytes)
    {
        lock (_gate)
        {
            var index = 0;
            while (index < _gaps.Count && _gaps[index].End - _gaps[index].Start < bytes)
                index++;
            if (index == _gaps.Count)
                _gaps.Add(NewChunk(Math.Max(bytes / sizeof(double), chunkLength)));
            var start = _gaps[index].Start;
            _gaps[index] = _gaps[index] with { Start = start + bytes };
            return start;
        }
    }

    private Gap NewChunk(nint length)
    {
        _chunks.Add((nint)NativeMemory.Alloc((nuint)(length + Line), sizeof(double)));
        var start = Panel.Aligned((double*)_chunks[^1]);
        HugePages.Advise(start, start + length);
        return new Gap((nint)start, (nint)(start + length), (nint)start);
    }

    /// <summary>A chunk's gaps are in ascending order, and its last is kept even when empty, so every block has one after it.</summary>
    private void Give(nint start, nint bytes)
    {
        lock (_gate)
        {
            var index = 0;
            while (start < _gaps[index].Chunk || start >= _gaps[index].Start)
                index++;
            var freed = _gaps[index] with { Start = start, End = start + bytes };
            if (freed.End == _gaps[index].Start)
                _gaps[index] = _gaps[index] with { Start = start };
            else
                _gaps.Insert(index, freed);
            if (index > 0 && _gaps[index - 1].End == start)
            {
                _gaps[index] = _gaps[index] with { Start = _gaps[index - 1].Start };
                _gaps.RemoveAt(index - 1);
            }
        }
    }

    private readonly record struct Gap(nint Start, nint End, nint Chunk);
}
