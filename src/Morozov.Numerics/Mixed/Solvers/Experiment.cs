using Morozov.Numerics.Algebra;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>The solves of synthetic data, for the length of one call. Workspaces are made when first needed, then reused.</summary>
internal sealed class Experiment(Inversion inversion, NoiseOptions noise, Correlation? correlation, CancellationToken cancellation)
{
    /// <summary>The latest replicate that was solved with its field, which <see cref="General"/> still holds.</summary>
    private int? _latest;

    /// <summary>Results that begin with so many of the first replicates by Lanczos, which a certificate can reuse.</summary>
    private (ResultSlots? Results, int Count) _opening;

    public Inversion Inversion => inversion;

    public SyntheticData Data { get; } = new(inversion.Forward, inversion.Clean, noise, correlation, cancellation);

    public NoiseAmplitude Amplitude => Data.Amplitude;

    public PathSolver General => field ??= new(inversion, cancellation);

    public Experiment With(Inversion other, NoiseOptions otherNoise) =>
        new(other, otherNoise, otherNoise.Model == NoiseModel.Correlated ? correlation : null, cancellation);

    /// <summary>Takes each replicate by the path that its number decides.</summary>
    public Simulation Simulate(int first, int count, BasisStore bases)
    {
        var results = inversion.Slots(count);
        var singular = Math.Clamp(Data.IsRandom ? inversion.Plan.FirstSingular : int.MaxValue, first, first + count);
        for (var (next, end) = (first, first); next < singular; next = end)
        {
            var (model, until) = bases.For(this, next, cancellation);
            end = Math.Min(until, singular);
            Fill(results, next - first, next, end, model);
            if (next == 0 && model is null)
                _opening = (results, end);
        }

        if (singular < first + count)
            new SingularSolver(this, cancellation).Fill(results, singular - first, singular, first + count);
        return results.All;
    }

    /// <summary>Takes the first replicates by the given model.</summary>
    public ResultSlots ByModel(int count, ReducedModel model)
    {
        var results = inversion.Slots(count);
        Fill(results, 0, 0, count, model);
        return results;
    }

    /// <summary>Takes one replicate by Lanczos.</summary>
    public (ResultSlots Results, int Slot) ByLanczos(int replicate)
    {
        if (replicate < _opening.Count)
            return (_opening.Results!, replicate);
        var results = inversion.Slots(1);
        FillOne(results, 0, replicate);
        return (results, 0);
    }

    /// <summary>The field of a replicate whose outcome is known.</summary>
    public double[]? Solution(int replicate, Outcome outcome)
    {
        if (!outcome.HasSolution)
            return null;
        if (_latest != replicate)
            General.SolveAt(Data.Of(replicate), outcome.Epsilon);
        _latest = replicate;
        return General.Solution();
    }

    private void Fill(ResultSlots results, int firstSlot, int first, int end, ReducedModel? model)
    {
        if (model is not null)
        {
            FillByPanels(results, firstSlot, first, end, new SpectralSolver(model, inversion, cancellation));
            return;
        }

        for (var replicate = first; replicate < end; replicate++)
        {
            if (Data.IsRandom || replicate == first)
                FillOne(results, firstSlot + replicate - first, replicate);
            else
                results.Copy(firstSlot, firstSlot + replicate - first);
        }
    }

    private void FillByPanels(ResultSlots results, int firstSlot, int first, int end, SpectralSolver solver)
    {
        for (int replicate = first, count; replicate < end; replicate += count)
        {
            cancellation.ThrowIfCancellationRequested();
            var (lane, slot) = (Data.Source.Draw(replicate), firstSlot + replicate - first);
            count = Math.Min(Panel.Width - lane, end - replicate);
            var rejected = solver.Solve(Data.Source.Noise, Amplitude, lane, count, results, slot);
            for (var i = 0; i < count; i++)
            {
                if ((rejected & (1 << i)) != 0)
                    FillOne(results, slot + i, replicate + i);
            }
        }
    }

    private void FillOne(ResultSlots results, int slot, int replicate)
    {
        cancellation.ThrowIfCancellationRequested();
        General.Solve(Data.Of(replicate), Amplitude, results, slot);
        _latest = replicate;
    }
}
