using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>A forcing that is switched on at t = 0, and the state that it finds.</summary>
internal readonly record struct Trial(Forcing Forcing, double[] Start);

/// <summary>
/// Full forward solves for typical inputs, on every time scale from a step to the span. Each scale is a few implicit Euler steps
/// (A + sM)u⁺ = sMu + ℓ with its own shift s. A steady problem has the one shift 0.
/// </summary>
internal sealed class TrialResponses
{
    /// <summary>The steps on each scale, and so the most that one shift may be above the last.</summary>
    private const int Window = 16;

    /// <summary>A flow carries a sharp front for long, so its short steps go on.</summary>
    private const int FlowWindow = 256;

    private readonly ForwardModel _model;
    private readonly UnknownPrior[] _priors;

    public TrialResponses(ForwardModel model, UnknownPrior[] priors, CancellationToken cancellation)
    {
        (_model, _priors) = (model, priors);
        if (model.Time is not { } time || priors.Length == 0)
        {
            Scales = priors.Length == 0 ? [] : [(0, 1, model.Stepper(cancellation).System)];
            return;
        }

        var shifts = Shifts(time);
        var fastest = model.Form.Matrix.Diagonal().Zip(model.Form.Storage.Diagonal(), (a, m) => m > 0 ? a / m : 0).Max();
        Stiffness = fastest / shifts.First();

        // An initial state is read at t = 0 itself, which only a shift above the steps' and near the mesh's own rates resolves.
        if (priors.Any(prior => prior.Unknown.Kind == UnknownKind.Initial))
            shifts = shifts.Append(Math.Max(1e3 * shifts.Last(), 0.1 * fastest));
        var window = model.Form.Upwinding is null ? Window : FlowWindow;
        double[] all = [.. shifts];

        // The factorisations share one order, which would otherwise be found by each.
        model.Space.Order(cancellation);
        Scales = new (double, int, DirichletSystem)[all.Length];
        SharedLoop.For(all.Length, i => Scales[i] = (
            all[i], (int)Math.Min(window, 2 * all[i] * time.End),
            new DirichletSystem(model.Space, model.Form.Matrix.Plus(model.Form.Storage, all[i]), model.Known.Imposed, cancellation)));
    }

    public (double Shift, int Steps, DirichletSystem System)[] Scales { get; }

    /// <summary>The mesh's fastest rate over the lowest shift, which is about the worst condition number of the solves.</summary>
    public double Stiffness { get; }

    public static IEnumerable<double> Shifts(TimeGrid time)
    {
        var (low, high) = (2 / time.End, 4 / time.Step);
        var gaps = (int)Math.Ceiling(Math.Log(high / low) / Math.Log(1.5 * Window));
        return Enumerable.Range(0, gaps + 1).Select(k => low * Math.Pow(high / low, (double)k / gaps));
    }

    /// <summary>What is known, at three times if it changes; and each unknown at 1.</summary>
    public IEnumerable<Trial> Plain()
    {
        double[] times = _model.Known.IsSteady ? [0] : [0, _model.Time!.End / 3, _model.Time.End];
        return times.Select(time => new Trial(_model.Known.ForcingAt(time), _model.Known.Start()))
            .Concat(_model.Inputs.Select(map => TrialOf(map, [.. map.Nodes.Select(_ => 1.0)])));
    }

    /// <summary>About so many draws of the unknowns' fields, each at its shortest length or its longest.</summary>
    public List<Trial> Draws(int count, bool isRough, int stream)
    {
        int[] varied = [.. Indices.All(_priors.Length).Where(k => _priors[k].HasField && double.IsFinite(_priors[k].Lengths[0]))];
        return [.. varied.SelectMany(k =>
        {
            var lengths = _priors[k].Lengths;
            var draws =
                _priors[k].Draws(isRough ? lengths[0] : lengths[^1], Math.Max(1, count / varied.Length), (stream * _priors.Length) + k);
            return Indices.All(draws.Rows).Select(row => TrialOf(_model.Inputs[k], draws[row].ToArray()));
        })];
    }

    /// <summary>u after each step on each scale, with a vector for each trial.</summary>
    public IEnumerable<double[][]> Run(Trial[] trials, CancellationToken cancellation)
    {
        var groups = trials.Chunk(Panel.Width).Select(group => (
            Count: group.Length, Start: Lanes.Join(Array.ConvertAll(group, trial => trial.Start)),
            Forcing: Forcing.Join(Array.ConvertAll(group, trial => trial.Forcing)))).ToArray();
        foreach (var (shift, steps, system) in Scales)
        {
            var (u, storage) = (Array.ConvertAll(groups, group => group.Start), _model.Form.Storage.Scaled(shift));
            for (var step = 0; step < steps; step++)
            {
                foreach (var (i, (_, _, (load, values))) in groups.Index())
                {
                    cancellation.ThrowIfCancellationRequested();
                    double[] next = [.. load];
                    Lanes.AddProduct(next, storage, u[i]);
                    system.Solve(u[i] = next, values);
                }

                yield return [.. groups.Zip(u).SelectMany(one => Lanes.Split(one.Second, _model.Slices(one.First.Count)))];
            }
        }
    }

    private static Trial TrialOf(InputMap map, double[] values) =>
        new(new(map.Load.Times(values), map.Value.Times(values)), map.Start.Times(values));
}
