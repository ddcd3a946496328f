using Morozov.Numerics.Regularisation;
using Morozov.Studies.Solving;

namespace Morozov.Storage.Work;

/// <summary>Consecutive new realisations of one block that have one status, and all a warning or none.</summary>
internal sealed record ResultRun(long ScenarioId, RealisationBlock Block, ReplicateRange Range, SolveStatus Status)
{
    public bool HasWarning => Block.Outcomes[Range.From - Block.First].Warning is not null;

    /// <summary>What the blocks add to <paramref name="stored"/>, in key order, so that two writers cannot wait for each other.</summary>
    public static List<ResultRun> NewIn(IReadOnlyList<FinishedBlock> blocks, Dictionary<long, List<ReplicateRange>> stored)
    {
        var runs = new List<ResultRun>();
        foreach (var (id, block) in blocks.OrderBy(block => block.ScenarioId).ThenBy(block => block.Block.First))
        {
            if (!stored.TryGetValue(id, out var done))
                continue;
            var whole = new ReplicateRange(block.First, block.First + block.Count);
            foreach (var part in whole.Except(done))
                runs.AddRange(SplitByStatus(id, block, part));
            done.Add(whole);
        }

        return runs;
    }

    private static IEnumerable<ResultRun> SplitByStatus(long id, RealisationBlock block, ReplicateRange part)
    {
        var start = part.From;
        for (var next = start + 1; next <= part.To; next++)
        {
            var status = block.Outcomes[start - block.First].Status;
            var isQuiet = block.Outcomes[start - block.First].Warning is null;
            if (next < part.To && block.Outcomes[next - block.First].Status == status
                && block.Outcomes[next - block.First].Warning is null == isQuiet)
                continue;
            yield return new ResultRun(id, block, new ReplicateRange(start, next), status);
            start = next;
        }
    }
}
