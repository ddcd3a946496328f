using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>The quantities that probes give: NAME, NAME_sd and so on, under other names where those are taken.</summary>
internal static class ProbeColumns
{
    private const string Prefix = "probes.";

    private static readonly Part Value =
        new("value", "{0}", ProbeSummary.Mean, "probed.value[{0}]") { LabelInTime = "{0}, mean over time" };

    private static readonly Part[] Derived =
    [
        new("sd", "sd of {0}", ProbeSummary.Sd, "probed.sd[{0}]") { LabelInTime = "sd of {0}, mean over time", ListedInTime = false },
        new("min", "{0}, least over time", ProbeSummary.Min),
        new("max", "{0}, greatest over time", ProbeSummary.Max),
        new("end", "{0} at the end", ProbeSummary.End),
        new("error", "error of {0}", ProbeSummary.Error, "abs(probed.value[{0}] - named.exact[{0}])") { LabelInTime = "RMS error of {0}" },
        new("exact", "exact {0}", ProbeSummary.Exact, "named.exact[{0}]") { LabelInTime = "exact {0}, mean over time", Listed = false },
        new("min_time", "time of the least {0}", ProbeSummary.MinLevel) { Listed = false },
        new("max_time", "time of the greatest {0}", ProbeSummary.MaxLevel) { Listed = false },
    ];

    /// <summary>Probe by probe. A probe's own value has the first claim to a name, so probes.NAME always means it.</summary>
    public static IEnumerable<ResultColumn> Of(StoredLayout layout, StudyUnits units, IEnumerable<ResultColumn> others)
    {
        var probes = layout.Probes;
        var reserved = others.SelectMany(column => new[] { column.Name, column.Key }).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var taken = probes.Select(probe => Prefix + probe).ToHashSet();
        string Claim(params string[] names) => names.FirstOrDefault(name => !reserved.Contains(name) && taken.Add(name)) ?? names[^1];

        var names = probes.Select(probe => Claim(probe, Prefix + probe)).ToList();
        foreach (var (probe, name) in probes.Zip(names))
        {
            var inTime = layout.InTime && !layout.Numbers.Contains(probe);
            yield return Column(probe, Value, name, Prefix + probe, inTime, units);
            foreach (var part in Derived.Where(part => inTime || part.Steady is not null))
            {
                var (plain, dotted) = ($"{probe}_{part.Name}", $"{Prefix}{probe}.{part.Name}");
                var alias = probes.Contains(plain) ? dotted : Prefix + plain;
                yield return Column(probe, part, probes.Contains(plain) ? dotted : Claim(plain, alias), alias, inTime, units);
            }
        }
    }

    private static ResultColumn Column(string probe, Part part, string name, string alias, bool inTime, StudyUnits units)
    {
        static string Fill(string pattern, string text) => pattern.Replace("{0}", text, StringComparison.Ordinal);

        var place = $"array_position(named.names, {Sql.Literal(probe)})";
        var summary = $"probed.summaries[({place} - 1) * {ProbeSummaries.Count} + {(int)part.Summary + 1}]";
        var isTime = part.Summary is ProbeSummary.MinLevel or ProbeSummary.MaxLevel;
        if (isTime)
            summary = $"scenario.time_end * {summary} / scenario.time_steps";
        var sql = $"nullif(CASE WHEN named.levels = 1 THEN {Fill(part.Steady ?? "NULL", place)} ELSE {summary} END, 'NaN')";
        var isError = part.Summary is ProbeSummary.Error or ProbeSummary.Sd;
        return new ResultColumn(name, CellKind.Number, ColumnLevel.Probe, sql)
        {
            Alias = alias,
            Part = part.Name,
            IsListed = part.Listed && (part.ListedInTime || !inTime),
            Quantity = new Quantity(name, Fill(inTime ? part.LabelInTime ?? part.Label : part.Label, probe))
            {
                Format = isError ? QuantityFormat.Number : QuantityFormat.Reading,
                LowerIsBetter = isError,
                Probe = probe,
                Unit = isTime ? units.Time : units.Probes.GetValueOrDefault(probe),
            },
        };
    }

    /// <param name="Steady">Its SQL in a steady problem, given the probe's place; null if it needs time.</param>
    private sealed record Part(string Name, string Label, ProbeSummary Summary, string? Steady = null)
    {
        public string? LabelInTime { get; init; }

        public bool Listed { get; init; } = true;

        public bool ListedInTime { get; init; } = true;
    }
}
