using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// One data vector g, as the problem for v = u − z that its <see cref="Mixed.Origin"/> z leaves. It is one thread's workspace.
/// </summary>
internal sealed class Realisation(ForwardOperator forward, CleanData clean)
{
    /// <summary>g − Az.</summary>
    public double[] Data { get; } = new double[forward.DataSize];

    /// <summary>z.</summary>
    public double[] Origin { get; } = new double[forward.Size];

    /// <summary>‖z − u₀‖², the part of the penalty that no ε changes.</summary>
    public double Penalty { get; private set; }

    /// <summary>exact − z.</summary>
    public double[]? Exact { get; } = clean.Exact is null || clean.Origin is null ? clean.Exact : new double[forward.Size];

    /// <summary>∫f, of the readings as they were given.</summary>
    public double Integral { get; private set; }

    public MeasuredTruth? Truth { get; private set; }

    /// <summary>About the norm of <see cref="Exact"/>, for tolerances.</summary>
    public double ExactNorm => clean.ShiftedNorm;

    public void Set(ReadOnlySpan<double> data, MeasuredTruth? truth = null)
    {
        data.CopyTo(Data);
        (Integral, Truth) = (forward.Integral(data), truth);
        if (clean.Origin is null)
            return;
        Penalty = clean.Origin.Shift(Data, Origin);
        if (clean.Exact is null)
            return;
        clean.Exact.CopyTo(Exact!, 0);
        Vectors.AddScaled(Exact, -1, Origin);
    }

    /// <summary>u = z + v.</summary>
    public double[] Solution(ReadOnlySpan<double> v)
    {
        var u = v.ToArray();
        Vectors.AddScaled(u, 1, Origin);
        return u;
    }

    /// <summary>‖Tu − t‖² for the measured truth.</summary>
    public double TruthDistanceSquared(ReadOnlySpan<double> v)
    {
        var miss = Truth!.Rows.Times(Solution(v));
        Vectors.AddScaled(miss, -1, Truth.Values);
        return Vectors.Dot(miss, miss);
    }
}
