using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>One sparse factorisation with its ordering, in CPU time on one core, beside CHOLMOD, MUMPS and CSparse.</summary>
internal static class FactorBenchmarks
{
    private const string Cube = """SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.0253;""";

    private static readonly (string Name, string Solver, int Ordering)[] NativePeers =
    [
        ("CHOLMOD with AMD", "cholmod", 2), ("CHOLMOD with METIS", "cholmod", 3),
        ("MUMPS with AMF", "mumps", 2), ("MUMPS with SCOTCH", "mumps", 3), ("MUMPS with PORD", "mumps", 4),
    ];

    public static async Task RunAsync(Bench bench)
    {
        await bench.MeasureAsync("cc", "-O2", "-o", "factor", Bench.PeerFile("factor.c"), "-lcholmod", "-ldmumps_seq", "-lm");
        await File.WriteAllTextAsync(Path.Combine(bench.Folder, "cube.geo"), Cube + "\n");
        await bench.MeasureAsync("gmsh", "-3", "cube.geo");
        var cube = MeshReader.ReadSimplices(await File.ReadAllBytesAsync(Path.Combine(bench.Folder, "cube.msh")), "cube.msh");
        foreach (var mesh in new[] { MeshGenerator.UnitSquare(1 / 316.0).Simplices, cube })
        {
            var space = new P1Space(mesh);
            var (norm, size) = (space.Stiffness.Plus(space.Mass), space.Size);
            var mixed = new SparseBuilder(2 * size, 2 * size, 4 * norm.Values.Length).Add(space.Mass.Plus(norm, 1e-4))
                .Add(space.Stiffness, size).Add(space.Stiffness, 0, size).Add(norm, size, size, -1).Build();
            await CompareAsync(bench, space, norm);
            await CompareAsync(bench, space, mixed);
        }
    }

    private static async Task CompareAsync(Bench bench, P1Space space, SparseMatrix matrix)
    {
        var (path, isMixed) = (Path.Combine(bench.Folder, "matrix"), matrix.RowCount > space.Size);
        FactorRun.Write(path, matrix, Dissection.Directions(space, null));

        // A factorisation without dense blocks takes minutes on the mixed system in 3D, and a quarter of one on the other.
        var isLarge = isMixed && space.Dimension == 3;
        var rounds = isLarge ? "1" : "3";
        var ours = await MeasureAsync(bench, "Ours", Managed("ours", rounds));
        List<Result> peers = [];
        foreach (var (name, solver, ordering) in NativePeers.Where(peer => !isLarge || peer.Solver == "mumps"))
        {
            var method = isMixed && solver == "cholmod" ? "cholmod-ldl" : solver;
            peers.Add(await MeasureAsync(bench, name, ["env", "OMP_THREAD_LIMIT=1", "./factor", path, method, $"{ordering}", rounds]));
        }

        if (!isLarge)
            peers.Add(await MeasureAsync(bench, "CSparse", Managed("csparse", space.Dimension == 2 && !isMixed ? "3" : "1")));
        var work = $"{space.Dimension}D, {space.Size:N0} nodes, {(isMixed ? "mixed system" : "definite")}";
        var fastest = peers.MinBy(peer => peer.Total)!;
        Ratio($"Factorisation: {work}", $"{Seconds(ours.Total)}; {fastest.Name} {Seconds(fastest.Total)}", fastest.Total / ours.Total, 1);
        foreach (var result in peers.Prepend(ours))
        {
            var entries = $"{result.Entries / 1e6:F1} million entries";
            Note(result.Name, $"{Seconds(result.Ordering)} ordering; {entries}; a solve {Seconds(result.Solve)}", Seconds(result.Total));
        }

        string[] Managed(string solver, string times) => Child.Dotnet("Morozov.Benchmarks.dll", FactorRun.Verb, path, solver, times);
    }

    private static async Task<Result> MeasureAsync(Bench bench, string name, string[] command)
    {
        var figures = (await bench.MeasureAsync(Child.OnOneCore(command)))
            .Find(@"ordering ([\d.]+) total ([\d.]+) solve ([\d.]+) entries (\d+) error ([\d.]+)");
        return figures[4] < 1e-4
            ? new Result(name, figures[0], figures[1], figures[2], figures[3])
            : throw new BenchmarkException($"{name} solved with an error of {figures[4]}.");
    }

    private sealed record Result(string Name, double Ordering, double Total, double Solve, double Entries);
}
