using System.Text;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Npgsql;

namespace Morozov.Testing.Soak;

/// <summary>The soak's user: submits, cancels, resumes and deletes overlapping studies, and checks each one that completes.</summary>
internal sealed class SoakStudies(Database database, int replicates, Random random)
{
    private const int Kinds = 8;
    private const int MixedKinds = 3;
    private const int AtOnce = 3;

    private const string Fingerprint = """
        SELECT count(*) || ' ' || count(DISTINCT (scenario, replicate)) || ' ' || md5(string_agg(
            md5((scenario, replicate, status, delta, epsilon, discrepancy, error_h1, error_obs, curve_discrepancy, curve_error)::text),
            '' ORDER BY scenario, replicate)) || ' ' || (
            SELECT count(*) || ' ' || coalesce(sum(hashtextextended((scenario, replicate, probe, time, value, sd)::text, 0)), 0)
            FROM probes WHERE study = $1)
        FROM results WHERE study = $1
        """;

    private const string Wall = """
        formulation: inputs
        problem: heat
        domain: {box: {x: 12}, unit: mm, h: 0.5, sensors: [{name: s1, x: 4}]}
        boundary: {right: {transfer: 40, ambient: 293}}
        time: {end: 300, steps: 60, initial: 293}
        probes: {torch: {flux: left}, face: {mean: left}}
        """;

    private readonly PostgresCatalog _catalog = new(database);
    private readonly Dictionary<string, string> _calm = [];

    public int Verified { get; private set; }

    /// <summary>Those of them that have the formulation inputs.</summary>
    public int VerifiedInputs { get; private set; }

    public long Realisations { get; private set; }

    /// <summary>Runs each study once before any fault, to know its results.</summary>
    public async Task RunCalmlyAsync(CancellationToken cancellation)
    {
        for (var kind = 0; kind < Kinds; kind++)
            await _catalog.SubmitAsync(Study(kind), cancellation);
        while ((await _catalog.ListAsync(cancellation)).Any(study => study.IsActive))
            await Task.Delay(100, cancellation);
        foreach (var study in await _catalog.ListAsync(cancellation))
        {
            _calm[study.Name] = await FingerprintAsync(study, cancellation);
            await _catalog.DeleteAsync(study.Name, cancellation);
        }
    }

    /// <summary>Keeps the silos in work until the faults are over, and then sees every study to its end.</summary>
    public async Task UseAsync(Task faults, CancellationToken cancellation)
    {
        for (var remaining = 1; !faults.IsCompleted || remaining > 0; await Task.Delay(200, cancellation))
        {
            try
            {
                remaining = await StepAsync(isEnding: faults.IsCompleted, cancellation);
            }
            catch (NpgsqlException error) when (error is not PostgresException { IsTransient: false })
            {
                // The database has crashed. The next step sees what became of this one.
                remaining = 1;
            }
        }
    }

    private async Task<int> StepAsync(bool isEnding, CancellationToken cancellation)
    {
        var studies = await _catalog.ListAsync(cancellation);
        var absent = Enumerable.Range(0, Kinds).Where(kind => studies.All(study => KindOf(study) != kind)).ToArray();
        random.Shuffle(absent);
        var submitted = isEnding ? [] : absent.Take(AtOnce - studies.Count(study => study.IsActive)).ToList();
        foreach (var kind in submitted)
            await _catalog.SubmitAsync(Study(kind), cancellation);

        foreach (var study in studies)
        {
            if (study.Counts.ContainsKey("failed"))
                throw new SoakException($"{study.Name} has failed realisations.");
            await ((study.State, isEnding ? -1 : random.Next(100)) switch
            {
                (StudyState.Completed, _) => VerifyAndDeleteAsync(study, cancellation),
                (StudyState.Cancelled, < 20) => _catalog.ResumeAsync(study.Name, cancellation),
                (_, 0) => _catalog.CancelAsync(study.Name, cancellation),
                (_, 99) when random.Next(3) == 0 => _catalog.DeleteAsync(study.Name, cancellation),
                _ => Task.CompletedTask,
            });
        }

        return studies.Count + submitted.Count;
    }

    private async Task VerifyAndDeleteAsync(StudyStatus study, CancellationToken cancellation)
    {
        if (await FingerprintAsync(study, cancellation) is var found && found != _calm[study.Name])
            throw new SoakException($"{study.Name} gave {found}, where the calm run gave {_calm[study.Name]}.");
        await _catalog.DeleteAsync(study.Name, cancellation);
        (Verified, Realisations) = (Verified + 1, Realisations + study.Total);
        VerifiedInputs += KindOf(study) >= MixedKinds ? 1 : 0;
    }

    private async Task<string> FingerprintAsync(StudyStatus study, CancellationToken cancellation)
    {
        await using var command = database.DataSource.CreateCommand(Fingerprint);
        command.Parameters.Add(new NpgsqlParameter { Value = study.Name });
        var fingerprint = await command.ExecuteScalarAsync(cancellation) as string ?? "nothing";
        return fingerprint.StartsWith($"{study.Total} {study.Total} ", StringComparison.Ordinal) && study.Done == study.Total
            ? fingerprint
            : throw new SoakException($"{study.Name} counts {study.Done} of {study.Total} realisations, and holds {fingerprint}.");
    }

    private static int KindOf(StudyStatus study) => study.Name[^1] - '0';

    /// <summary>Within a formulation, each shares a third of its scenarios with the next, which wants more replicates of them.</summary>
    private Study Study(int kind)
    {
        var draws = $"seed: [{2 * kind}, {(2 * kind) + 1}, {(2 * kind) + 2}], replicates: {replicates + kind}";
        var text = kind switch
        {
            < MixedKinds => $$"""
                formulation: mixed
                domain: {shape: disk, fraction: [0.2, 0.3], h: 1/16}
                solution: cubic
                noise: {level: 5%, {{draws}}}
                method: dual-gradient
                curve: {points: 8}
                """,
            < Kinds - 2 => $$"""
                {{Wall}}
                equation: {conductivity: [16, 18 ± 10%], capacity: 3.9e6}
                truth: {boundary: {left: {flux: 2e4 * sin(t / 100)} } }
                noise: {sigma: 0.05, {{draws}}}
                """,
            Kinds - 1 => $$"""
                {{Wall.Replace("x: 4", "x: {from: 1, to: 11}", StringComparison.Ordinal)}}
                equation: {conductivity: 16, capacity: 3.9e6}
                truth: {boundary: {left: {flux: 2e4 * sin(t / 100)} } }
                noise: {sigma: 0.05, replicates: {{replicates / 5}}}
                search: {minimise: error_h1_rel, scenarios: 16}
                """,
            _ => $$"""
                {{Wall}}
                equation: {conductivity: [14.5 + 0.016*u, 12 + 0.02*u], capacity: [3.7e6, 3.9e6]}
                data: {file: log.csv, sigma: 0.05}
                """,
        };
        var log = Enumerable.Range(1, 60).Select(step => FormattableString.Invariant($"{5 * step},{293 + (0.01 * step * step):F1}\n"));
        return StudyLoader.Parse(
            $"name: soak-{kind}\n{text}", "study.yaml", [new InputFile("log.csv", Encoding.UTF8.GetBytes($"t,s1\n{string.Concat(log)}"))]);
    }
}
