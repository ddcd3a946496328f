using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Lanczos's recurrence for A*A in V, from A*g. It holds three vectors, and is not reorthogonalised: that delays convergence a little
/// and leaves it sound. Run again, it gives the same vectors to the last bit. It is one thread's workspace.
/// </summary>
internal sealed class NormalLanczos(ForwardOperator forward, Projector projector, CancellationToken cancellation)
{
    private readonly IFactor _factor = forward.SolutionFactor(cancellation);
    private readonly double[] _image = new double[forward.DataSize];
    private double[] _earlier = new double[forward.Size];
    private double[] _next = new double[forward.Size];

    /// <summary>The latest vector q, of norm 1.</summary>
    public double[] Vector { get; } = new double[forward.Size];

    /// <summary>Vq.</summary>
    public double[] Load { get; private set; } = new double[forward.Size];

    /// <summary>What q was divided by.</summary>
    public double Beta { get; private set; }

    public void Start(ReadOnlySpan<double> data)
    {
        Array.Clear(Load);
        forward.Transposed.Multiply(data, _next);
        Normalise();
    }

    /// <summary>Moves on to the next vector, and returns ‖Aq‖² of the one that it leaves.</summary>
    public double Advance()
    {
        cancellation.ThrowIfCancellationRequested();
        forward.Apply(Vector, _image);
        forward.Transposed.Multiply(_image, _next);
        Vectors.AddScaled(_next, -Beta, _earlier);
        var alpha = Vectors.Dot(Vector, _next);
        Vectors.AddScaled(_next, -alpha, Load);
        Normalise();
        return alpha;
    }

    private void Normalise()
    {
        for (var j = 0; j < projector.Rank; j++)
            Vectors.AddScaled(_next, -Vectors.Dot(projector.Lifts[j], _next), projector.Loads[j]);
        _next.CopyTo(Vector, 0);
        _factor.Solve(Vector);
        Beta = Math.Sqrt(Math.Max(0, Vectors.Dot(Vector, _next)));
        Vectors.Scale(Vector, Beta > 0 ? 1 / Beta : 0, Vector);
        Vectors.Scale(_next, Beta > 0 ? 1 / Beta : 0, _next);
        (_earlier, Load, _next) = (Load, _next, _earlier);
    }
}
