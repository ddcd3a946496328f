namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>A data vector split by a projector's constraints. It is one thread's workspace.</summary>
internal sealed class LiftedData(ForwardOperator forward, Projector projector)
{
    /// <summary>The least-norm solution of the constraints.</summary>
    public double[] Lift { get; } = new double[forward.Size];

    /// <summary>The data that it leaves.</summary>
    public double[] Remainder { get; } = new double[forward.DataSize];

    /// <summary>Their norm, which is E(∞).</summary>
    public double Norm { get; private set; }

    public void Set(ReadOnlySpan<double> data)
    {
        projector.Lift(data, Lift, Remainder);
        Norm = forward.DataGram.Norm(Remainder);
        if (!double.IsFinite(Norm))
            throw Inversion.TooLarge();
    }
}
