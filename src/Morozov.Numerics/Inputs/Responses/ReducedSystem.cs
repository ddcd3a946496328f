using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Inputs;

/// <summary>How an unknown's nodal values x enter a <see cref="ReducedSystem"/>: z′ gains Bx, z(0) gains Zx, and y gains Dx.</summary>
internal sealed record InputMatrices(DenseMatrix B, DenseMatrix Z, DenseMatrix D);

/// <summary>What z′ and y gain at one time.</summary>
internal readonly record struct Drive(double[] State, double[] Output);

/// <summary>
/// z′ = −Λz + Bx and y = Cz + Dx, whose outputs y are the channels: those that are read, and then those of the probes. A steady
/// problem has no z, and D comes from one adjoint solve for each channel.
/// </summary>
/// <param name="Decay">Λ.</param>
/// <param name="Output">C.</param>
/// <param name="Inputs">For each unknown.</param>
/// <param name="KnownStart">z(0) when every unknown is 0.</param>
/// <param name="KnownAt">The drive then.</param>
internal sealed record ReducedSystem(
    DenseMatrix Decay, DenseMatrix Output, InputMatrices[] Inputs, double[] KnownStart, Func<double, Drive> KnownAt)
{
    /// <param name="model">The full model.</param>
    /// <param name="read">The rows of the channels that are read.</param>
    /// <param name="trials">Its responses, to certify the projection.</param>
    /// <param name="knots">The models to reduce on that one's basis, with the same states; null for itself.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ReducedSystem[] Of(
        ForwardModel model, SparseMatrix read, TrialResponses trials, TangentKnots? knots, CancellationToken cancellation)
    {
        SparseMatrix Rows(ForwardModel one) => SparseMatrix.Stack([read, one.Probes.OnField], one.Space.Size);
        var channels = read.RowCount + model.Probes.OnField.RowCount;
        if (model.Inputs.Length == 0)
            return [new ReducedSystem(new(0, 0), new(channels, 0), [], [], _ => new Drive([], new double[channels]))];
        var projection = model.Time is null ? null : KrylovProjection.Of(model, Rows(model), trials, knots is not null, cancellation);
        var lift = projection?.Basis.Times(projection.Storage.Inverse(cancellation).Transpose());
        var systems = new ReducedSystem[knots?.Models.Length ?? 1];
        SharedLoop.For(systems.Length, knot =>
        {
            var one = knots?.Models[knot] ?? model;
            var rows = Rows(one);
            DenseMatrix[] direct = [.. one.Inputs.Select((map, k) =>
                DenseAlgebra.Stack(new DenseMatrix(read.RowCount, map.Nodes.Length), one.Probes.OnInputs[k]).Add(rows.Times(map.Value)))];
            double[] Outputs(double[] u, double time) =>
                Vectors.Mix(1, rows.Times(u), 1, [.. new double[read.RowCount], .. one.Probes.OffsetsAt(time)]);
            systems[knot] = projection is null
                ? Steady(one, rows, direct, Outputs(one.KnownField(cancellation), 0), cancellation)
                : InTime(one, rows, direct, Outputs, projection.Basis, lift!, cancellation);
        });
        return systems;
    }

    /// <summary>The load, less what the imposed values take of it.</summary>
    private static SparseMatrix NetLoad(ForwardModel model, InputMap map) => map.Load.Plus(model.Form.Matrix.Times(map.Value), -1);

    private static ReducedSystem Steady(
        ForwardModel model, SparseMatrix rows, DenseMatrix[] direct, double[] known, CancellationToken cancellation)
    {
        var loads = Array.ConvertAll(model.Inputs, map => NetLoad(model, map).Transpose());
        var (system, panels) = (model.Stepper(cancellation).System, Indices.All(rows.RowCount).Chunk(Panel.Width).ToArray());
        SharedLoop.For(panels.Length, i =>
        {
            cancellation.ThrowIfCancellationRequested();
            var adjoints = Array.ConvertAll(panels[i], rows.DenseRow);
            system.SolveTransposed(adjoints);
            foreach (var (channel, adjoint) in panels[i].Zip(adjoints))
            {
                for (var k = 0; k < loads.Length; k++)
                    Vectors.AddScaled(direct[k][channel], 1, loads[k].Times(adjoint));
            }
        });

        InputMatrices[] inputs = [.. direct.Select(feed => new InputMatrices(new(0, feed.Columns), new(0, feed.Columns), feed))];
        return new ReducedSystem(new(0, 0), new(rows.RowCount, 0), inputs, [], _ => new Drive([], known));
    }

    /// <summary>
    /// With u = Vc + g for imposed values g, and a fixed lift W that is near (VᵀMV)⁻¹Vᵀ, the heat z = WMu has no g′ and no M′ in its
    /// equation: c = N(z − WMg) for N = (WMV)⁻¹, and z′ = −Λz + W(ℓ − Ag) + ΛWMg for Λ = WAVN.
    /// </summary>
    private static ReducedSystem InTime(
        ForwardModel model, SparseMatrix rows, DenseMatrix[] direct, Func<double[], double, double[]> outputs, DenseMatrix basis,
            DenseMatrix lift,
        CancellationToken cancellation)
    {
        var (form, inverse) = (model.Form, lift.TransposeTimes(model.Form.Storage.Times(basis)).Inverse(cancellation));
        var (decay, output) = (lift.TransposeTimes(form.Matrix.Times(basis)).Times(inverse), rows.Times(basis).Times(inverse));
        DenseMatrix Lifted(SparseMatrix map) => map.Transpose().Times(lift).Transpose();
        InputMatrices[] inputs = [.. model.Inputs.Zip(direct, (map, feed) =>
        {
            var held = Lifted(form.Storage.Times(map.Value));
            return new InputMatrices(
                Lifted(NetLoad(model, map))
                    .AddProduct(decay, held), Lifted(form.Storage.Times(map.Start)), feed.Add(output.Times(held), -1));
        })];

        Drive KnownAt(double time)
        {
            var (load, values) = model.Known.ForcingAt(time);
            var given = values ?? new double[load.Length];
            var held = values is null ? new double[decay.Rows] : lift.TransposeTimes(form.Storage.Times(given));
            var net = values is null ? load : Vectors.Mix(1, load, -1, form.Matrix.Times(given));
            return new Drive(Vectors.Mix(1, lift.TransposeTimes(net), 1, decay.Times(held)),
                Vectors.Mix(1, outputs(given, time), -1, output.Times(held)));
        }

        Drive? steady = model.Probes.IsSteady ? KnownAt(0) : null;
        return new ReducedSystem(decay, output, inputs, lift.TransposeTimes(form.Storage.Times(model.Known.Start())), time => steady
            ?? KnownAt(time));
    }
}
