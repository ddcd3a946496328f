namespace Morozov.Studies.Tables.Layouts;

/// <summary>Each sensor's readings in the order in which they were logged, which shows a restart of the logger or of the probe.</summary>
internal static class Series
{
    /// <summary>Rows are in no order at all if more than one step in so many runs against the others.</summary>
    private const int Shuffled = 4;

    /// <summary>A code lies further from both its neighbours than this many of the longest step around it.</summary>
    private const int Leap = 5;

    /// <summary>The least such distance, as a probe that counts whole degrees may touch 85 for one reading.</summary>
    private const int LeastLeap = 2;

    private const int StepsAround = 4;

    /// <summary>Refuses time that goes back, and takes out the codes that a probe gave among its good readings.</summary>
    /// <param name="readings">In the file's order, and in its own unit.</param>
    /// <param name="isImposed">Whether they drive the part, and so may be switched from one round number to another.</param>
    public static void Check(Sheet sheet, TimeColumns time, List<Reading> readings, bool isImposed = false)
    {
        var codes = new HashSet<Reading>();
        foreach (var series in readings.GroupBy(reading => (reading.Sensor, reading.Place)))
        {
            var record = series.ToList();
            if (Steps(record).Any(step => step.To.Time <= step.From.Time))
            {
                CheckOrder(time, [.. record.DistinctBy(reading => (reading.Time, reading.Value))]);
                record = [.. record.OrderBy(reading => reading.Time)];
            }

            codes.UnionWith(Codes(record, isImposed));
        }

        if (codes.Count == 0)
            return;
        readings.RemoveAll(codes.Contains);
        var values = codes.Select(code => FormattableString.Invariant($"{code.Value}")).Distinct().Take(5);
        sheet.Notice(
            $"{string.Join(", ", values)} is taken as the code of a probe that was reset or lost, as it leaps away from the readings "
            + $"beside it; skipped on {Sheet.Lines([.. codes.Select(code => code.Line).Distinct().Order()])}.");
    }

    private static IEnumerable<(Reading From, Reading To)> Steps(List<Reading> record) => record.Zip(record.Skip(1));

    /// <summary>A record may run backward, or be in no order. One that runs in order but for a few turns is several runs.</summary>
    private static void CheckOrder(TimeColumns time, List<Reading> record)
    {
        var steps = Steps(record).Where(step => step.To.Time != step.From.Time && step.To.Line != step.From.Line).ToList();
        var isBack = steps.ToLookup(step => step.To.Time < step.From.Time);
        var turns = isBack[2 * isBack[true].Count() <= steps.Count].ToList();
        if (turns.Count > 0 && Shuffled * turns.Count <= steps.Count)
            throw time.Turns(turns[0].From.Line, turns[0].To.Line);
    }

    private static IEnumerable<Reading> Codes(List<Reading> record, bool isImposed)
    {
        static bool IsCode(Reading reading) => MissingCodes.IsOfProbe(reading.Value);
        if (!record.Exists(IsCode))
            yield break;
        var good = record.Where(reading => !IsCode(reading)).Select(reading => reading.Value).ToList();
        for (int first = 0, end, before = 0; first < record.Count && good.Count > StepsAround; first = end)
        {
            var value = record[first].Value;
            end = record.FindIndex(first, reading => reading.Value != value) is >= 0 and var next ? next : record.Count;
            if (!IsCode(record[first]))
            {
                before += end - first;
                continue;
            }

            var beside = good[Math.Max(0, before - 1)..Math.Min(good.Count, before + 1)];
            var around = good[Math.Max(0, before - StepsAround)..Math.Min(good.Count, before + StepsAround)];
            var longest = around.Zip(around.Skip(1), (one, other) => Math.Abs(one - other)).Max();
            var isFar = beside.TrueForAll(neighbour => Math.Abs(value - neighbour) > Math.Max(LeastLeap, Leap * longest));

            // A run may well start or end at 0, and a heater be set to 0 or 85 for a while.
            var mayBeMeant = isImposed ? value is 0 or 85 or 185 && (value == 0 || end - first > 1 || longest == 0)
                : value == 0 && beside.Count == 1;
            for (var i = first; i < end && isFar && !mayBeMeant; i++)
                yield return record[i];
        }
    }
}
