using Morozov.Numerics.Dense;
using Morozov.Numerics.Problems;

namespace Morozov.Numerics.Operators;

/// <summary>The known fields in the operator's terms.</summary>
internal sealed class CleanData
{
    public CleanData(ForwardOperator forward, KnownFields? known)
    {
        Data = new double[forward.DataSize];
        if (known?.Load is { } load)
        {
            Vectors.Gather(load, forward.Forms.Free, Data);
            forward.MultiplierFactor.Solve(Data);
        }

        Exact = known?.ExactValues;
        if (Exact is null)
            return;
        Vectors.Gather(Exact, forward.Forms.Observed, Data.AsSpan(forward.FreeCount));
        Norm = forward.Forms.Solution.Norm(Exact);
        ObservedNorm = forward.Forms.Observation.Norm(Exact);
        WholeNorm = forward.Forms.Whole.Norm(Exact);
    }

    /// <summary>ℓ, and the exact solution's observation if there is one.</summary>
    public double[] Data { get; }

    public double[]? Exact { get; }

    /// <summary>The exact solution's norm in V.</summary>
    public double Norm { get; }

    /// <summary>The exact solution's norm in O.</summary>
    public double ObservedNorm { get; }

    /// <summary>The exact solution's L² norm on the whole domain.</summary>
    public double WholeNorm { get; }

    public long Bytes => 8L * (Data.Length + (2 * (Exact?.Length ?? 0)));
}
