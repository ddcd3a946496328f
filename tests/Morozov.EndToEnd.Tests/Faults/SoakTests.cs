using Morozov.Testing.Soak;

namespace Morozov.EndToEnd.Tests.Faults;

[Trait("Category", "Long")]
public class SoakTests
{
    [SkippableFact]
    public async Task One_fault_of_each_kind_changes_no_result()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The silos listen on 127.0.0.2.");
        await using var workspace = new Workspace();

        var result = await SoakRun.RunAsync(
            new SoakPlan(Seed: 1, Faults: 6, Replicates: 10, LongFaults: false, TimeSpan.MaxValue), workspace.Home);

        Assert.Equal(Enum.GetValues<Fault>(), result.Faults.Order());
        Assert.NotEqual(0, result.Studies);
    }
}
