using System.Diagnostics;
using Morozov.Studies;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Benchmarks;

/// <summary>
/// The solver alone, in a process of its own: from the mesh file's bytes to the last replicate, as the NumPy peer times itself.
/// </summary>
internal static class KernelRun
{
    public const string Verb = "--kernel";

    private const int BlockSize = 1024;
    private const int SingleRounds = 9, SweepRounds = 3;

    public static string[] Command(int divisions, int replicates) => Child.Self(Verb, Bench.Mesh(divisions), $"{replicates}");

    public static int Execute(string mesh, int replicates)
    {
        var content = File.ReadAllBytes(mesh);
        var text = Bench.StudyText("kernel", Bench.PeerDomain("mesh.msh"), replicates);
        var original = new InputFile("mesh.msh", content);
        var scenario = StudyLoader.Parse(text, "kernel.yaml", [original]).Points[0].Scenario;
        var seconds = new List<double>();
        for (var round = 1; round <= (replicates == 1 ? SingleRounds : SweepRounds); round++)
        {
            // Trailing blanks make a file that no cache of meshes has seen, here or in a later round.
            InputFile[] files = [new("mesh.msh", [.. content, .. Enumerable.Repeat((byte)'\n', round)])];
            var fresh = ScenarioIdentity.FromJson(scenario.ToJson().Replace(original.Hash, files[0].Hash, StringComparison.Ordinal));
            var clock = Stopwatch.StartNew();
            var op = ScenarioOperator.Build(fresh, files, CancellationToken.None);
            for (var first = 0; first < replicates; first += BlockSize)
            {
                var block = op.Solve(fresh, files, first, Math.Min(BlockSize, replicates - first), CancellationToken.None);
                if (Array.Exists(block.Outcomes, outcome => outcome.ErrorH1 is null))
                    throw new BenchmarkException("A replicate was not solved.");
            }

            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine($"first {seconds[0]:F6} median {seconds.Order().ElementAt(seconds.Count / 2):F6}");
        return 0;
    }
}
