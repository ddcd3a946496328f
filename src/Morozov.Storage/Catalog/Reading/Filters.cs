using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Numerics;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>The user's filters, such as noise_level=5% or status!=solved, as SQL. Their values travel as parameters.</summary>
internal sealed partial class Filters
{
    private const int MaxCount = 100;

    // Lets 0.333333333333 stand for 1/3, and a computed point of a range for the decimal that it was meant to be.
    private const double Tolerance = 1e-11;

    private readonly StudySnapshot _study;
    private readonly List<object?> _values = [];

    public Filters(StudySnapshot study, IReadOnlyList<string> filters)
    {
        if (filters.Count > MaxCount)
            throw new InputException($"There are {filters.Count} filters; the most is {MaxCount}.");
        _study = study;
        var conditions = filters.Select(Translate)
            .ToLookup(condition => condition.Level >= ColumnLevel.Realisation, condition => condition.Sql);
        OnScenarios = string.Join(" AND ", conditions[false].Prepend($"member.study_id = {study.Id}"));
        OnRealisations = string.Join(" AND ", conditions[true].DefaultIfEmpty("true"));
        HasMatch = conditions.Contains(true)
            ? $"EXISTS (SELECT FROM (SELECT) one {study.JoinRealisations([], OnRealisations)} OFFSET 0)"
            : "true";
    }

    /// <summary>Selects the study's rows of <see cref="StudySnapshot.Members"/>.</summary>
    public string OnScenarios { get; }

    public string OnRealisations { get; }

    /// <summary>A condition on members: that one of their realisations meets the filters on realisations, if there are any.</summary>
    public string HasMatch { get; }

    /// <summary>The parameters of both conditions.</summary>
    public IReadOnlyList<object?> Values => _values;

    private (ColumnLevel Level, string Sql) Translate(string filter)
    {
        // A probe's or an axis's name is the user's text, and may itself hold a sign of comparison.
        var given = _study.Columns.Names
            .Where(name => name.AsSpan().ContainsAny("=!<>") && filter.StartsWith(name, StringComparison.Ordinal))
            .MaxBy(name => name.Length);
        var parts = Syntax().Match(given is null ? filter : "_" + filter[given.Length..]);
        if (!parts.Success)
        {
            throw new InputException(
                $"The filter '{filter}' is not a column, one of = != < <= > >=, and a value. "
                + "Examples: noise_level=5%, fraction>=1/4, status!=solved.");
        }

        var column = _study.Columns.Find(
            given ?? parts.Groups["column"].Value, "to filter by", known => known.Kind is not (CellKind.Numbers or CellKind.Json));
        var (comparison, written) = (parts.Groups["comparison"].Value, parts.Groups["value"].Value.Trim());
        try
        {
            return (column.Level, comparison switch
            {
                "=" or "==" => Equality(column, written),
                "!=" or "<>" => $"({Equality(column, written)}) IS NOT TRUE",
                _ when column.Kind == CellKind.Text => throw new FormatException($"{column.Name} is text, so use = or !="),
                _ => $"{column.Sql} {comparison} {Parameter(Parse(column, Unquote(written)))}",
            });
        }
        catch (FormatException fault)
        {
            throw new InputException($"In the filter '{filter}', {fault.Message}.");
        }
    }

    private string Equality(ResultColumn column, string written)
    {
        // In quotes it is the word, which a frame may have for its label.
        var text = Unquote(written);
        if ((column.Name == "frame" ? written : text).Equals("null", StringComparison.OrdinalIgnoreCase))
            return $"{column.Sql} IS NULL";
        if (column.Name == "scenario")
            return _study.IdStartsWith(text.ToLowerInvariant());

        var value = Parse(column, text);
        var equal = value is double number && column.Kind == CellKind.Number
            ? Near(column, number)
            : $"{column.Sql} = {Parameter(value)}";

        // A label that a table shows finds its scenarios, even if it is rounded or the column spells it otherwise.
        return _study.Status.Axes.FirstOrDefault(axis => axis.Name == column.Name) is { } swept
            ? $"({equal} OR {ResultColumns.LabelSql(swept)} = {Parameter(text)})"
            : equal;
    }

    private string Near(ResultColumn column, double number)
    {
        var margin = Math.Abs(number) * Tolerance;
        return $"{column.Sql} BETWEEN {Parameter(number - margin)} AND {Parameter(number + margin)}";
    }

    private static object Parse(ResultColumn column, string text) => column switch
    {
        { Choices: { } choices } => choices.FirstOrDefault(choice => ResultColumns.Matches(choice, text))
            ?? throw new FormatException($"{column.Name} is never '{text}'. It is one of: {string.Join(", ", choices)}"),
        { Kind: CellKind.Text } => text,
        { Kind: CellKind.WholeNumber } when long.TryParse(text, CultureInfo.InvariantCulture, out var whole) => whole,
        { IsNumeric: true } when Numbers.TryParse(text, out var number) => number,
        { IsNumeric: true } => throw new FormatException($"'{text}' is not a number such as 0.05, 5e-2, 5% or 1/20"),
        _ when DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) =>
            time.UtcDateTime,
        _ => throw new FormatException($"'{text}' is not a time such as 2030-01-31T12:00Z"),
    };

    private static string Unquote(string value) => value is ['\'', .., '\''] or ['"', .., '"'] ? value[1..^1] : value;

    private string Parameter(object value)
    {
        _values.Add(value);
        return $"${_values.Count}";
    }

    [GeneratedRegex(@"^(?<column>[^=!<>\0]+)(?<comparison>==|!=|<>|<=|>=|=|<|>)(?<value>[^\0]+)\z")]
    private static partial Regex Syntax();
}
