using Morozov.Storage.Catalog.Reading;

namespace Morozov.Storage.Catalog;

public static class ResultSettings
{
    /// <summary>The columns of the results view that are settings of the study file.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. ResultColumns.InView.Where(column => column.Key is not null).Select(column => column.Name)];
}
