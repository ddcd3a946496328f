using System.Diagnostics;
using System.Globalization;
using System.Threading.Channels;
using Morozov.Storage;
using Npgsql;

namespace Morozov.Testing.Soak;

internal sealed class SoakException(string message) : Exception(message);

internal enum Fault { Kill, Terminate, Freeze, Partition, SilentConnections, DatabaseCrash }

/// <param name="Replicates">Sets the size of the studies.</param>
/// <param name="LongFaults">Whether some freezes and partitions last until the silo is dropped.</param>
internal sealed record SoakPlan(int Seed, int Faults, int Replicates, bool LongFaults, TimeSpan Budget)
{
    /// <summary>Hears of each fault, each long pause and what the silos log, to tell afterwards why a pause was long.</summary>
    public Action<string>? Journal { get; init; }
}

/// <summary>A time in which work was waiting and nothing was stored, with the faults that fell in it.</summary>
internal sealed record Pause(double Seconds, Fault[] Faults);

internal sealed record SoakResult(
    IReadOnlyList<Fault> Faults, int Studies, int InputStudies, long Realisations, IReadOnlyList<Pause> Pauses);

/// <summary>
/// Three silos and a private PostgreSQL, as real processes, under faults drawn from a seed. Up to two silos are disturbed at a time.
/// It throws unless every study that completes equals its calm run, none fails, and no silo hangs or ends by itself.
/// </summary>
internal sealed class SoakRun(SoakPlan plan, string home, Database database)
{
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(4);
    private static readonly TimeSpan LongPause = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _clock = new();
    private readonly List<Episode> _episodes = [];
    private readonly List<(TimeSpan From, TimeSpan To)> _pauses = [];
    private readonly Channel<SoakSilo> _undisturbed = Channel.CreateUnbounded<SoakSilo>();

    public static async Task<SoakResult> RunAsync(SoakPlan plan, string home)
    {
        await using var database = await Database.OpenAsync(new DatabaseOptions { Home = home }, CancellationToken.None);
        SoakSilo[] silos =
        [
            .. Enumerable.Range(0, 3)
                .Select(index => new SoakSilo(database.ConnectionString, line => plan.Journal?.Invoke($"silo {index}: {line}"))),
        ];
        try
        {
            return await new SoakRun(plan, home, database).RunAsync(silos);
        }
        catch (Exception error) when (error is SoakException or TimeoutException)
        {
            throw new SoakException($"Seed {plan.Seed}: {error.Message}\n\n{string.Join("\n\n", silos.Select(silo => silo.Log))}");
        }
        finally
        {
            Array.ForEach(silos, silo => silo.Dispose());
        }
    }

    private async Task<SoakResult> RunAsync(SoakSilo[] silos)
    {
        using var over = new CancellationTokenSource();
        var studies = new SoakStudies(database, plan.Replicates, new Random(plan.Seed + 1));
        var running = new List<Task>();
        try
        {
            running.AddRange([.. silos.Select(silo => silo.StartAsync(over.Token)), studies.RunCalmlyAsync(over.Token)]);
            await Task.WhenAll(running).WaitAsync(Hang);
            Array.ForEach(silos, silo => _undisturbed.Writer.TryWrite(silo));
            _clock.Start();

            var deck = Deal(new Random(plan.Seed));
            Task[] lanes = [DisturbAsync(deck, silos, over.Token), DisturbAsync(deck, silos, over.Token)];
            var user = studies.UseAsync(Task.WhenAll(lanes), over.Token);
            running = [.. lanes, user, TimePausesAsync(user, over.Token)];
            await foreach (var ended in Task.WhenEach(running))
                await ended;
            Array.ForEach(silos, RequireAlive);
        }
        finally
        {
            await over.CancelAsync();
            await Task.WhenAny(Task.WhenAll(running));
        }

        return new SoakResult(
            [.. _episodes.Select(episode => episode.Fault)], studies.Verified, studies.VerifiedInputs, studies.Realisations, Pauses());
    }

    /// <summary>Every kind comes once in each round of six.</summary>
    private Queue<Card> Deal(Random random)
    {
        var deck = new Queue<Card>();
        while (deck.Count < plan.Faults)
        {
            var round = Enum.GetValues<Fault>();
            random.Shuffle(round);
            foreach (var fault in round.Take(plan.Faults - deck.Count))
            {
                var seconds = plan.LongFaults && random.Next(5) == 0 ? 12 + (8 * random.NextDouble()) : 2 * random.NextDouble();
                deck.Enqueue(new Card(fault, TimeSpan.FromSeconds(seconds), TimeSpan.FromSeconds(random.NextDouble()), random.Next(3)));
            }
        }

        return deck;
    }

    private async Task DisturbAsync(Queue<Card> deck, SoakSilo[] silos, CancellationToken cancellation)
    {
        while (Draw() is { } card)
        {
            await Task.Delay(card.Calm, cancellation);
            var silo = await _undisturbed.Reader.ReadAsync(cancellation);
            RequireAlive(silo);
            var from = _clock.Elapsed;
            await InflictAsync(card, silo, silos, cancellation).WaitAsync(Hang, CancellationToken.None);
            lock (_episodes)
            {
                _episodes.Add(new Episode(card.Fault, from, _clock.Elapsed));
                plan.Journal?.Invoke($"fault {_episodes.Count}: {card} on silo {Array.IndexOf(silos, silo)}, since {from}");
            }

            _undisturbed.Writer.TryWrite(silo);
        }

        Card? Draw()
        {
            lock (deck)
                return _clock.Elapsed < plan.Budget && deck.TryDequeue(out var card) ? card : null;
        }
    }

    private async Task InflictAsync(Card card, SoakSilo silo, SoakSilo[] silos, CancellationToken cancellation)
    {
        switch (card.Fault)
        {
            case Fault.Kill or Fault.Terminate:
                silo.Signal(card.Fault == Fault.Kill ? "KILL" : "TERM");
                await silo.ExitAsync();
                await silo.StartAsync(cancellation);
                break;
            case Fault.Freeze:
                silo.Signal("STOP");
                await Task.Delay(card.Length, cancellation);
                silo.Signal("CONT");
                break;
            case Fault.Partition:
                // From the database, from the peers that called it, or every silo from every other.
                Relay[] links = card.Variant switch { 0 => [silo.Database], 1 => [silo.Peers], _ => [.. silos.Select(one => one.Peers)] };
                Array.ForEach(links, link => link.Cut());
                await Task.Delay(card.Length, cancellation);
                Array.ForEach(links, link => link.Mend());
                break;
            case Fault.SilentConnections:
                silo.Database.Silence();
                break;
            default:
                await CrashDatabaseAsync(cancellation);
                break;
        }
    }

    /// <summary>The private server's supervision, in this process, starts it again.</summary>
    private async Task CrashDatabaseAsync(CancellationToken cancellation)
    {
        await WaitForDatabaseAsync();
        var postmaster = File.ReadLines(Path.Combine(home, "postgres", "data", "postmaster.pid")).First();
        SoakSilo.Signal("KILL", int.Parse(postmaster, CultureInfo.InvariantCulture));
        await WaitForDatabaseAsync();

        // A new connection, since the backends outlive their postmaster by a moment.
        async Task WaitForDatabaseAsync()
        {
            for (; ; await Task.Delay(100, cancellation))
            {
                try
                {
                    await using var connection = new NpgsqlConnection($"{database.ConnectionString};Pooling=false");
                    await connection.OpenAsync(cancellation);
                    return;
                }
                catch (NpgsqlException)
                {
                    // Not up yet.
                }
            }
        }
    }

    private async Task TimePausesAsync(Task user, CancellationToken cancellation)
    {
        var (last, done) = (_clock.Elapsed, new Dictionary<long, long>());
        for (; !user.IsCompleted; await Task.Delay(100, cancellation))
        {
            if (_clock.Elapsed - last > Hang)
                throw new SoakException($"Nothing was stored for {Hang.TotalMinutes} minutes, after {_episodes.Count} faults.");
            try
            {
                await using var command = database.DataSource.CreateCommand(
                    "SELECT id, done, done_at_start, state = 'running' FROM morozov_data.studies");
                await using var row = await command.ExecuteReaderAsync(cancellation);
                var (hasWork, hasGained) = (false, false);
                while (await row.ReadAsync(cancellation))
                {
                    hasGained |= row.GetInt64(1) > done.GetValueOrDefault(row.GetInt64(0), row.GetInt64(2));
                    hasWork |= row.GetBoolean(3);
                    done[row.GetInt64(0)] = row.GetInt64(1);
                }

                if (hasGained && _clock.Elapsed - last > LongPause)
                    plan.Journal?.Invoke($"pause of {_clock.Elapsed - last}");
                if (hasGained)
                    _pauses.Add((last, _clock.Elapsed));
                if (hasGained || !hasWork)
                    last = _clock.Elapsed;
            }
            catch (NpgsqlException)
            {
                // The database is down, and that is a pause too.
            }
        }
    }

    // A silent connection does its harm when it is next used, and a silo takes a moment to come back from the other faults.
    private List<Pause> Pauses() => _pauses.ConvertAll(pause => new Pause(
        (pause.To - pause.From).TotalSeconds,
        [.. _episodes
            .Where(episode => episode.From < pause.To
                && episode.To + TimeSpan.FromSeconds(episode.Fault == Fault.SilentConnections ? 6 : 1) > pause.From)
            .Select(episode => episode.Fault).Distinct()]));

    private void RequireAlive(SoakSilo silo)
    {
        if (silo.HasExited)
            throw new SoakException($"A silo ended by itself, after {_episodes.Count} faults.");
    }

    /// <param name="Calm">The time before the fault.</param>
    private sealed record Card(Fault Fault, TimeSpan Length, TimeSpan Calm, int Variant);

    private sealed record Episode(Fault Fault, TimeSpan From, TimeSpan To);
}
