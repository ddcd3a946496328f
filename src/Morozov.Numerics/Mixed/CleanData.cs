using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>The known values in the operator's terms.</summary>
internal sealed class CleanData
{
    public CleanData(ForwardOperator forward, KnownValues known, CancellationToken cancellation)
    {
        known.Check(forward.Discretisation);
        (Known, Origin, Data) = (known, Origin.Of(forward, known, cancellation), new double[forward.DataSize]);
        if (known.Load is { } load)
        {
            load.CopyTo(Data, 0);
            forward.MultiplierFactor.Solve(Data);
        }

        if (Exact is null)
            return;
        var observed = forward.C.Times(Exact);
        (known.ExactReadings ?? observed).CopyTo(Data, forward.FreeCount);
        Norm = forward.Discretisation.ErrorNorm.Norm(Exact);
        ObservedNorm = forward.O.Norm(Data.AsSpan(forward.FreeCount));
        WholeNorm = forward.Discretisation.Layout?.Whole.Norm(Exact) ?? 0;
        if (known.Target is { } target)
            (TargetNorm, TargetMeasure) = (target.Norm(Exact), target.Times([.. Enumerable.Repeat(1.0, forward.Size)]).Sum());

        var clean = new Realisation(forward, this);
        clean.Set(Data);
        ShiftedExact = clean.Exact;
        ShiftedNorm = Origin is null ? Norm : forward.Discretisation.ErrorNorm.Norm(ShiftedExact);
    }

    public KnownValues Known { get; }

    public Origin? Origin { get; }

    /// <summary>ℓ, and the exact solution's readings if there is one.</summary>
    public double[] Data { get; }

    public double[]? Exact => Known.Exact;

    /// <summary>The exact solution less the origin of <see cref="Data"/>: what the solve has to find.</summary>
    public double[]? ShiftedExact { get; }

    /// <summary>The exact solution's norm in V, without its smoothness term.</summary>
    public double Norm { get; }

    /// <summary>The same of <see cref="ShiftedExact"/>. Tolerances are relative to it, as an offset says nothing of what matters.</summary>
    public double ShiftedNorm { get; }

    /// <summary>The norm of the exact readings in O.</summary>
    public double ObservedNorm { get; }

    /// <summary>The exact solution's L² norm on the whole domain.</summary>
    public double WholeNorm { get; }

    public double TargetNorm { get; }

    public double TargetMeasure { get; }

    public long Bytes => 8L * (Data.Length + (2 * (Exact?.Length ?? 0))) * (Origin is null ? 1 : 4);
}
