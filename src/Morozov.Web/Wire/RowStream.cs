using Morozov.Studies.Catalog;

namespace Morozov.Web.Wire;

/// <summary>
/// Rows as newline-delimited JSON: a <see cref="Header"/>, an array for each row, and a <see cref="Trailer"/>.
/// HTTP's status is sent before the rows are read, so only the trailer can say that all went well.
/// </summary>
internal static class RowStream
{
    public const string Format = "ndjson";

    public const string ContentType = "application/x-ndjson";

    public sealed record Header(IReadOnlyList<Column> Columns);

    public sealed record Trailer(long Rows, Problem? Error);
}
