using CsCheck;
using Morozov.Cluster.Scheduling;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Tests;

public class StudyScheduleTests
{
    private static readonly Offer OneSlot = new(Generation: 1, Slots: 1, Seconds: 0, MemoryBudget: 1000, CachedOperators: []);

    [Fact]
    public void Every_replicate_is_stored_once_whatever_is_lost() => Gen.Select(Gen.Int[1, 12], Gen.Int[1, 9000], Gen.Int).Sample(
        (scenarios, replicates, seed) =>
        {
            var random = new Random(seed);
            var pending = Enumerable.Range(0, scenarios).Select(id => Scenario(id, $"op{id % 3}", replicates)).ToList();
            var schedule = Schedule(pending);
            var stored = new int[scenarios, replicates];
            while (!schedule.IsExhausted)
            {
                foreach (var block in schedule.HandOut(OneSlot with { Slots = random.Next(1, 4), Seconds = random.NextDouble() }))
                {
                    var fate = random.Next(6);
                    if (fate == 0)
                        schedule.Recover([block], pending);
                    else
                        schedule.Accept(Report(block, fate == 1 ? BlockEnd.Returned : BlockEnd.Stored));
                    for (var replicate = block.First; fate > 1 && replicate < block.First + block.Count; replicate++)
                        stored[block.ScenarioId, replicate]++;
                }
            }

            Assert.All(stored.Cast<int>(), count => Assert.Equal(1, count));
        },
        seed: "0N0XIzNsQ0O2", iter: 30);

    [Fact]
    public void A_silo_gets_the_operator_that_it_has_and_another_silo_a_fresh_one()
    {
        var schedule = Schedule([Scenario(1, "a", 10_000), Scenario(2, "b", 10_000), Scenario(3, "c", 10_000)]);
        var first = schedule.HandOut(OneSlot).Single();
        schedule.Accept(Report(first, BlockEnd.Stored));

        Assert.Equal("a", schedule.HandOut(OneSlot with { CachedOperators = ["a"] }).Single().OperatorKey);
        Assert.Equal("b", schedule.HandOut(OneSlot).Single().OperatorKey);
    }

    [Fact]
    public void Blocks_start_at_one_replicate_and_then_follow_the_measured_cost()
    {
        var schedule = Schedule([Scenario(1, "a", 10_000)]);
        var probe = schedule.HandOut(OneSlot).Single();
        schedule.Accept(new BlockReport(1, probe, 1, new Ending(BlockEnd.Stored, Solved: 1, SolveSeconds: 1.0 / 1024, TotalSeconds: 5)));

        Assert.Equal((0, 1), (probe.First, probe.Count));
        Assert.Equal((1, 204), schedule.HandOut(OneSlot).Select(block => (block.First, block.Count)).Single());
    }

    [Fact]
    public void An_operator_like_a_measured_one_needs_no_probe_and_a_much_larger_one_does()
    {
        var schedule = Schedule([Scenario(1, "a", 1), Scenario(2, "like", 100), Scenario(3, "large", 100) with { MemoryBytes = 500 }]);
        schedule.Accept(Report(schedule.HandOut(OneSlot).Single(), BlockEnd.Stored));

        Assert.Equal([100, 1], schedule.HandOut(OneSlot with { Slots = 2 }).Select(block => block.Count));
    }

    [Fact]
    public void A_silo_is_given_only_what_fits_its_memory()
    {
        var schedule = Schedule([Scenario(1, "large", 1) with { MemoryBytes = 5000 }, Scenario(2, "small", 1)]);

        Assert.Equal([2L], schedule.HandOut(OneSlot with { Slots = 2 }).Select(block => block.ScenarioId));
        Assert.Equal([1L], schedule.HandOut(OneSlot with { MemoryBudget = 5000 }).Select(block => block.ScenarioId));
    }

    [Fact]
    public void Only_the_unstored_part_of_a_lost_block_is_handed_out_again()
    {
        var schedule = Schedule([Scenario(1, "a", 11)]);
        schedule.Accept(Report(schedule.HandOut(OneSlot).Single(), BlockEnd.Stored));
        var lost = schedule.HandOut(OneSlot).Single();

        schedule.Recover([lost], [Scenario(1, "a", 11) with { Missing = [new(7, 11)] }]);

        Assert.Equal((7, 4), schedule.HandOut(OneSlot).Select(block => (block.First, block.Count)).Single());
    }

    [Theory]
    [InlineData(4, 4, 7)]
    [InlineData(5000, 5000, 2000)]
    public void What_the_scenario_has_stored_decides_what_is_handed_out_next(int storedTo, int first, int count)
    {
        var schedule = Schedule([Scenario(1, "a", storedTo < 11 ? 11 : 10_000)]);
        schedule.Accept(Report(schedule.HandOut(OneSlot).Single(), BlockEnd.Stored));

        schedule.Accept(new BlockReport(1, schedule.HandOut(OneSlot).Single(), storedTo, new Ending(BlockEnd.Stored)));

        Assert.Equal((first, count), schedule.HandOut(OneSlot).Select(block => (block.First, block.Count)).Single());
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(700, false)]
    public void A_study_is_given_up_only_if_a_sample_of_all_of_it_fails(int failingScenarios, bool givenUp)
    {
        var schedule = Schedule([.. Enumerable.Range(0, 1000).Select(id => Scenario(id, "a", 5))]);
        var handedOut = 0;
        while (schedule.HandOut(OneSlot) is [var block])
        {
            schedule.Accept(Report(block, block.ScenarioId < failingScenarios ? BlockEnd.Failed : BlockEnd.Stored));
            handedOut += block.Count;
        }

        Assert.Equal(givenUp, schedule.Verdict is not null);
        Assert.Equal(givenUp ? 1 + StudySchedule.TrialSize : 5000, handedOut);
    }

    [Fact]
    public void Many_overdue_blocks_are_asked_after_a_few_at_a_time_and_each_in_its_turn()
    {
        var time = new HastyTime();
        var pending = Enumerable.Range(0, 1200).Select(id => Scenario(id, "a", 1));
        var schedule = new StudySchedule(new RunningStudy(1, "study", 1, null, 1200, HasResults: false), pending, time);
        while (schedule.HasQueue)
            schedule.HandOut(OneSlot with { Slots = 100 });

        var rounds = Enumerable.Range(0, 3).Select(_ =>
        {
            time.Advance(TimeSpan.FromHours(2));
            return schedule.Overdue(TimeSpan.FromHours(1));
        }).ToList();

        Assert.All(rounds, round => Assert.Equal(StudySchedule.MaxOverdue, round.Count));
        Assert.Equal(1200, rounds.SelectMany(round => round).Distinct().Count());
    }

    private static PendingScenario Scenario(long id, string operatorKey, int replicates) =>
        new(id, operatorKey, "auto", MemoryBytes: 10, [new ReplicateRange(0, replicates)]);

    private static StudySchedule Schedule(List<PendingScenario> pending) =>
        new(new RunningStudy(1, "study", Generation: 1, null, Remaining: 1, HasResults: false), pending, TimeProvider.System);

    private static BlockReport Report(Block block, BlockEnd end) => new(
        1, block, end == BlockEnd.Returned ? block.First : block.Range.To,
        new Ending(end, block.Count, 1e-4 * block.Count, 1e-4 * block.Count, "a reason"));
}
