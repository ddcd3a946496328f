using System.Text.RegularExpressions;
using Morozov.Numerics.Regularisation;
using Morozov.Storage.Querying;
using Morozov.Storage.Tests.Support;
using Morozov.Studies;

namespace Morozov.Storage.Tests.Querying;

public partial class DocumentationTests : CatalogTest
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs", "sql.md"));

    [Fact]
    public async Task Every_query_of_the_page_returns_values()
    {
        var alpha = await SubmitAsync(StudyLoader.Load(Repository.PathTo("studies", "alpha.yaml")));
        await StoreAsync(alpha.Points[0], 0, Unsolved(SolveStatus.BelowFloor));
        await FinishAsync(alpha);
        var queries = Query().Matches(Page).Select(match => match.Groups["sql"].Value).ToList();

        Assert.NotEmpty(queries);
        Assert.Equal(Page.Split("```sql").Length + Page.Split("morozov query \"").Length - 2, queries.Count);
        foreach (var sql in queries)
        {
            var rows = await RecordsAsync(Catalog.QueryAsync(sql, default));
            Assert.True(rows.Exists(row => row.Values.All(value => value is not null)), $"No full row from: {sql}");
        }
    }

    [Fact]
    public async Task Every_column_of_every_view_is_described()
    {
        var views = await ValueAsync<string[]>("SELECT array_agg(viewname::text) FROM pg_views WHERE schemaname = 'public'");
        Assert.Equal(views!.Order(), ReaderLogin.ViewNames.Order());

        string Section(string view) => Page.Split("\n## ").Single(section => section.StartsWith($"`{view}`", StringComparison.Ordinal));
        foreach (var view in views!)
        {
            var text = Section(view) + (view == "scenario_summaries" ? Section("results") : "");
            await using var rows = await Catalog.QueryAsync($"TABLE {view}", default);
            Assert.All(rows.Columns, column => Assert.Contains($"`{column.Name}`", text, StringComparison.Ordinal));
        }
    }

    [GeneratedRegex("```sql\n(?<sql>[^`]+)```|morozov query \"(?<sql>[^\"]+)\"")]
    private static partial Regex Query();
}
