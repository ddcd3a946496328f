using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Tikhonov's problem written for the error d = u − e of an exact solution e: minimise ‖Ad − (g − Ae)‖² + ε‖d + (e − z)‖². Its data
/// are as small as the noise, so nothing cancels at a low level. These are its vectors that no replicate changes.
/// </summary>
internal sealed class ErrorProblem
{
    public ErrorProblem(Inversion inversion)
    {
        var (forward, projector, clean) = (inversion.Forward, inversion.Projector, inversion.Clean);
        double[] Data() => new double[forward.DataSize];
        (Defect, Misfit, MeanImage, Ones) = (Data(), Data(), Data(), Data());
        (Lift, MeanLift, PriorSlope) = (new double[forward.Size], new double[forward.Size], new double[forward.Size]);
        Exact = forward.Confined([.. clean.ShiftedExact!]);

        forward.Apply(clean.Exact, Defect);
        Vectors.Scale(Defect, -1, Defect);
        Vectors.AddScaled(Defect, 1, clean.Data);
        projector.Lift(Defect, Lift, Misfit);
        if (projector.Rank > 0)
            Vectors.Scale(MeanLift, 1 / Math.Sqrt(forward.ObservedMeasure), projector.Lifts[projector.Rank - 1]);
        forward.Apply(MeanLift, MeanImage);
        if (clean.Origin?.Slope is { } slope)
            Vectors.Scale(PriorSlope, 1 / forward.ObservedMeasure, slope);
        Ones.AsSpan(forward.FreeCount).Fill(1);
    }

    /// <summary>e − z when there is no noise.</summary>
    public double[] Exact { get; }

    /// <summary>What each unit of the noise's integral adds to z, through a prior that is the readings' mean.</summary>
    public double[] PriorSlope { get; }

    /// <summary>g − Ae when there is no noise: the error of the discretisation.</summary>
    public double[] Defect { get; }

    /// <summary>The least-norm d that meets the projector's constraints when there is no noise.</summary>
    public double[] Lift { get; }

    /// <summary>What the lift leaves of the defect.</summary>
    public double[] Misfit { get; }

    /// <summary>What each unit of the noise's integral adds to the lift.</summary>
    public double[] MeanLift { get; }

    /// <summary>A of that.</summary>
    public double[] MeanImage { get; }

    /// <summary>The data vector whose readings are all 1.</summary>
    public double[] Ones { get; }

    /// <summary>d is a solution's difference from another only if e itself has the values that are imposed.</summary>
    public static bool Exists(Inversion inversion) => inversion.Clean is var clean && inversion.Forward.Discretisation.Given
        .All(unknown => Math.Abs(clean.ShiftedExact![unknown]) <= 1e-13 * (Math.Abs(clean.Exact![unknown]) + clean.ShiftedNorm));
}
