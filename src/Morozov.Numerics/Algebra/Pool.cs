using System.Collections.Concurrent;

namespace Morozov.Numerics.Algebra;

/// <summary>Workspaces that threads borrow in turn. One may hold what its last user left.</summary>
internal sealed class Pool<T>(Func<T> create)
{
    private readonly ConcurrentStack<T> _free = [];

    public Loan Rent() => new(this, _free.TryPop(out var item) ? item : create());

    internal readonly struct Loan(Pool<T> pool, T item) : IDisposable
    {
        public T Item => item;

        public void Dispose() => pool._free.Push(item);
    }
}
