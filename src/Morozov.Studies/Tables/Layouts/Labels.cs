using Morozov.Numerics.Text;
using Morozov.Studies.Domains;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>A column of labels, such as frames: the distinct ones in the file's order, and which of them each row has.</summary>
internal sealed record Labels(IReadOnlyList<string> Distinct, int[] OfRow)
{
    public static Labels Read(Sheet sheet, int column, int limit, string what)
    {
        var (known, ofRow) = (new OrderedDictionary<string, int>(), new int[sheet.Rows.Count]);
        foreach (var (rank, row) in sheet.Rows.Index())
        {
            var label = sheet.Table[row, column];
            if (label.Length == 0)
                throw sheet.Fault($"the column {sheet.Names[column]} is empty. Fill it in, or delete the row.", row);
            known.TryAdd(label, known.Count);
            ofRow[rank] = known[label];
            if (known.Count > limit)
                throw sheet.Fault($"the file has more than the limit of {limit} {what}. Keep fewer, or split the file.", row);
        }

        return new Labels([.. known.Keys], ofRow);
    }
}

/// <summary>A column whose cells are the names of sensors.</summary>
internal static class SensorNames
{
    /// <summary>The name of a sensor that has none of its own, counted from 0.</summary>
    public static string Numbered(int index) => $"s{index + 1}";

    public static int? ClaimColumn(Sheet sheet) =>
        Vocabulary.SensorName.Select(key => sheet.Claim(key)).FirstOrDefault(found => found is not null);

    /// <summary>The column that is headed as a column of names, and holds at least one of these sensors.</summary>
    public static int? FindColumn(Sheet sheet, IReadOnlyList<Sensor> sensors)
    {
        var names = sensors.Select(sensor => LostLetters.Blur(sensor.Name)).ToHashSet(StringComparer.OrdinalIgnoreCase);

        // Where sensors are numbered, a wide table's row numbers would pass for their names.
        if (sensors.Count > 1 && sheet.Names.Count(name => names.Contains(LostLetters.Blur(name.Bare))) >= sensors.Count)
            return null;
        return Vocabulary.SensorName
            .SelectMany(key => sheet.Free.Where(column => sheet.Names[column].Key == key).Take(1))
            .Where(column => sheet.Rows.Exists(row => names.Contains(LostLetters.Blur(sheet.Table[row, column]))))
            .Select(column => (int?)column)
            .FirstOrDefault();
    }

    /// <summary>The sensor of each row. The rows of other sensors are marked as not used.</summary>
    public static int[] OfRows(Sheet sheet, int column, IReadOnlyList<Sensor> sensors, bool[] isUsed)
    {
        var exact = sensors.Index().ToLookup(sensor => sensor.Item.Name, sensor => sensor.Index);
        var loose = sensors.Index().ToLookup(sensor => sensor.Item.Name, sensor => sensor.Index, StringComparer.OrdinalIgnoreCase);
        var written = sheet.Rows.ConvertAll(row => sheet.Table[row, column]);
        var present = written.ToHashSet();
        var blurred = sensors.Index().ToLookup(sensor => LostLetters.Blur(sensor.Item.Name), StringComparer.OrdinalIgnoreCase);
        IEnumerable<int> Alike(string name) => loose[name].Union(
            blurred[LostLetters.Blur(name)].Where(sensor => LostLetters.MayBeSame(name, sensor.Item.Name)).Select(sensor => sensor.Index));
        int SensorOf(string name) =>
            exact[name].FirstOrDefault(Alike(name).ToList() is [var only] && !present.Contains(sensors[only].Name) ? only : -1);

        var sensorOf = present.ToDictionary(name => name, SensorOf);
        string Listed(IEnumerable<string> names) => string.Join(", ", names.Distinct().Take(20).Select(Sheet.Quote));
        foreach (var absent in Enumerable.Range(0, sensors.Count).Except(sensorOf.Values))
        {
            throw sheet.HeaderFault(
                $"the sensor {Sheet.Quote(sensors[absent].Name)} has no row. The column {sheet.Names[column]} holds {Listed(written)}; "
                + "rename the sensor, or take it out of the study.");
        }

        foreach (var rival in sensorOf.Where(name => name.Value >= 0).GroupBy(name => name.Value, name => name.Key))
        {
            if (LostLetters.AreIn(sensors[rival.Key].Name) && rival.Distinct(StringComparer.OrdinalIgnoreCase).Count() > 1)
                throw sheet.HeaderFault($"the sensor {Sheet.Quote(sensors[rival.Key].Name)} could be any of {Listed(rival)}.");
        }

        if (sensorOf.ContainsValue(-1))
            sheet.Notice($"skipped the rows of {Listed(written.Where(name => sensorOf[name] < 0))}, as the study has no such sensor.");
        for (var rank = 0; rank < isUsed.Length; rank++)
            isUsed[rank] &= sensorOf[written[rank]] >= 0;
        return [.. written.Select(name => sensorOf[name])];
    }
}
