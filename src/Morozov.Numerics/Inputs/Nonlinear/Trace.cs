using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Inputs;

/// <summary>One plain forward solve of the whole equation, linear or not.</summary>
/// <param name="Readings">Each at its own time, between two of the steps that were taken.</param>
/// <param name="Probes">At the levels, but for the extremes.</param>
/// <param name="Field">u at the levels.</param>
internal sealed record Trace(double[] Readings, double[] Probes, double[] Field)
{
    /// <summary>What a stage is solved to, as a share of the range of u; and that of a solve whose differences are taken.</summary>
    public const double Tolerance = 1e-7, FineTolerance = 1e-9;

    /// <exception cref="DivergedException">The equation has no solution for these inputs.</exception>
    public static Trace Of(
        ForwardModel model, IReadOnlyList<PointReading> readings, DenseMatrix[] inputs, int substeps, double tolerance,
            CancellationToken cancellation)
    {
        var (size, places, known) = (model.Space.Size, model.Sensors.RowCount, model.Known);
        var steps = model.Time is { } time ? new TimeGrid(time.End, time.Steps * substeps) : null;
        var unknown = Stepper.Between(model.Time, level => model.ForcingOf([inputs], level));
        Forcing ForcingAt(double at) => known.ForcingAt(at).Plus(unknown(at));
        var start = Vectors.Mix(1, known.Start(), 1, model.Sum([inputs], 0, map => map.Start));
        var states = model.Form.Terms.Length > 0
            ? new NewtonStepper(model.Form, known.Imposed, steps, tolerance, cancellation).March(start, ForcingAt)
            : new Stepper(model.Form, known.Imposed, steps, substeps: 1, cancellation).March(start, ForcingAt, cancellation);
        var (field, atSensors) = (new double[model.Levels * size], new double[((steps?.Steps ?? 0) + 1) * places]);
        foreach (var (step, u) in states.Index())
        {
            model.Sensors.Multiply(u, atSensors.AsSpan(step * places));
            if (step % substeps == 0)
                u.CopyTo(field, step / substeps * size);
        }

        return new Trace(new ReadingRows(model.Sensors, steps, readings).Timing.Times(atSensors), model.Probes.Of(field, inputs), field);
    }

    /// <summary>a times this, plus b times another on the same nodes.</summary>
    public Trace Mix(double a, double b, Trace other) =>
        new(Vectors.Mix(a, Readings, b, other.Readings), Vectors.Mix(a, Probes, b, other.Probes), Vectors.Mix(a, Field, b, other.Field));
}
