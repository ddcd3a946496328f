namespace Morozov.Numerics.Algebra;

/// <summary>The inverse of a symmetric matrix. Solves are in place, and may run on many threads at once.</summary>
internal interface IFactor
{
    int Size { get; }

    long Bytes { get; }

    /// <summary>Solves in the vector's first <see cref="Size"/> entries.</summary>
    void Solve(Span<double> vector);

    /// <summary>The same in every lane.</summary>
    void Solve(Panel panel)
    {
        var vector = new double[Size];
        for (var lane = 0; lane < Panel.Width; lane++)
        {
            panel.GetLane(lane, vector);
            Solve(vector);
            panel.SetLane(lane, vector);
        }
    }
}
