using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Npgsql;

namespace Morozov.EndToEnd.Tests.Deployment;

public partial class DashboardQueryTests
{
    private const string Study = """
        name: it's a "quoted" \ $__name
        domain: {shape: disk, fraction: [0.2, 0.4], h: 1/10}
        noise: {level: [5%, 10%], replicates: 3}
        """;

    private static readonly string Alerts = Repository.PathTo("dashboards", "prometheus", "alerts.yaml");
    private static readonly string AlertTests = Repository.PathTo("dashboards", "prometheus", "alerts.test.yaml");

    private static readonly JsonNode[] Dashboards = [.. Directory.GetFiles(Repository.PathTo("dashboards", "grafana"), "*.json")
        .Select(path => JsonNode.Parse(File.ReadAllText(path))!)];

    [SkippableFact]
    public async Task Promtool_accepts_the_rules_and_each_fires_in_a_unit_test()
    {
        var promtool = ExternalTool.Require("promtool");
        var configuration = Repository.PathTo("deploy", "compose", "prometheus.yaml");

        await ToolProcess.RunAsync(promtool, ["check", "config", "--syntax-only", configuration]);
        await ToolProcess.RunAsync(promtool, ["check", "rules", Alerts]);
        await ToolProcess.RunAsync(promtool, ["test", "rules", AlertTests]);
        Assert.All(AlertName().Matches(File.ReadAllText(Alerts)), name =>
            Assert.Contains($"- alertname: {name}\n", File.ReadAllText(AlertTests)));
    }

    [Fact]
    public void Every_panel_uses_a_provisioned_data_source()
    {
        var provisioned = File.ReadAllText(Repository.PathTo("deploy", "compose", "grafana-datasources.yaml"));

        Assert.All(Dashboards.SelectMany(Panels).Select(panel => panel["datasource"]!), source =>
            Assert.Contains($"uid: {source["uid"]}\n    type: {source["type"]}\n", provisioned));
    }

    [SkippableFact]
    public async Task Every_query_returns_data_from_a_working_silo()
    {
        var (program, psql) = (ExternalTool.Require("prometheus"), ExternalTool.Require("psql"));
        await using var workspace = await Workspace.CreateAsync();
        var grafanaLogin = await CreateGrafanaLoginAsync(psql, workspace.Database.ConnectionString);
        var token = workspace.Variables["MOROZOV_TOKEN"] = Guid.NewGuid().ToString();
        var serve = workspace.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", "1");
        var silo = new Uri((await serve.WaitForErrorAsync(@"Listening on (\S+)")).Groups[1].Value);
        using var prometheus = new Prometheus(program, workspace, silo, token);

        // A rate needs samples from before and after some work, and a histogram has none until its first use.
        (await workspace.RunAsync("run", workspace.Write("first.yaml", "domain: {h: 1/8}"), "--server", silo.ToString())).Succeeded();
        await prometheus.WaitForDataAsync("morozov_write_duration_seconds_count");
        (await workspace.RunAsync("run", workspace.Write("second.yaml", Study), "--server", silo.ToString())).Succeeded();

        await CheckProbesAsync(silo);
        await CheckPromQlAsync(prometheus);
        await CheckSqlAsync(grafanaLogin);
    }

    private static async Task<string> CreateGrafanaLoginAsync(string psql, string administrator)
    {
        var login = new NpgsqlConnectionStringBuilder(administrator);
        var password = Guid.NewGuid().ToString();
        await ToolProcess.RunAsync(
            psql,
            ["--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file", Repository.PathTo("deploy", "compose", "grafana-login.sql")],
            exitCode: 0,
            ("PGHOST", login.Host!), ("PGPORT", $"{login.Port}"), ("PGDATABASE", login.Database!),
            ("PGUSER", login.Username!), ("PGPASSWORD", login.Password!), ("GRAFANA_DATABASE_PASSWORD", password));
        (login.Username, login.Password, login.Pooling) = ("grafana", password, false);
        return login.ConnectionString;
    }

    private static async Task CheckProbesAsync(Uri silo)
    {
        using var withoutToken = new HttpClient { BaseAddress = silo };
        var container = DeployFileTests.SiloContainer;
        foreach (var probe in new[] { container.StartupProbe, container.ReadinessProbe, container.LivenessProbe })
            (await withoutToken.GetAsync(probe.HttpGet.Path)).EnsureSuccessStatusCode();
    }

    private static async Task CheckPromQlAsync(Prometheus prometheus)
    {
        var queries = Dashboards.SelectMany(dashboard => Queries(dashboard, "expr")).ToList();
        Assert.NotEmpty(queries);
        foreach (var query in queries)
            await prometheus.WaitForDataAsync(query.Replace("$__rate_interval", "10m").Replace("$__range", "10m"));

        // On a healthy silo an alert has no result, so it is shown to evaluate, to be quiet, and to read series that exist.
        await Eventually.HoldsAsync(
            async () => await prometheus.RulesAsync() is { Count: > 0 } rules
                && rules.All(rule => (string?)rule!["health"] == "ok" && (string?)rule["state"] != "firing"),
            () => "A rule fails or fires.");
        var selectors = Selector().Matches(File.ReadAllText(Alerts)).Select(match => match.Value).ToHashSet();
        Assert.NotEmpty(selectors);
        foreach (var selector in selectors)
            await prometheus.WaitForDataAsync(selector);
    }

    private static async Task CheckSqlAsync(string login)
    {
        await using var database = NpgsqlDataSource.Create(login);
        var chosen = new Dictionary<string, string>();
        string Interpolate(string sql) => GrafanaVariable().Replace(sql, match => $"'{chosen[match.Groups[1].Value]}'");

        // Grafana starts with each variable's first value, which is the last column of its query.
        foreach (var variable in Dashboards.SelectMany(dashboard => dashboard["templating"]?["list"]!.AsArray() ?? []))
            chosen[(string)variable!["name"]!] = (string)(await FirstRowAsync(database, Interpolate((string)variable["query"]!)))[^1];

        var queries = Dashboards.SelectMany(dashboard => Queries(dashboard, "rawSql")).ToList();
        Assert.NotEmpty(queries);
        foreach (var query in queries)
        {
            var row = await FirstRowAsync(database, Interpolate(query));
            Assert.True(row.Count(cell => cell is DBNull) <= 1 && row.Any(cell => cell is double), query);
        }

        foreach (var forbidden in new[] { "SELECT * FROM morozov_data.files", "CREATE TABLE public.mine ()" })
        {
            var refusal = await Assert.ThrowsAsync<PostgresException>(() => FirstRowAsync(database, forbidden));
            Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, refusal.SqlState);
        }
    }

    private static async Task<object[]> FirstRowAsync(NpgsqlDataSource database, string sql)
    {
        await using var command = database.CreateCommand(sql);
        await using var reader = await command.ExecuteReaderAsync();
        Assert.True(await reader.ReadAsync(), $"No rows from {sql}");
        var row = new object[reader.FieldCount];
        reader.GetValues(row);
        return row;
    }

    private static IEnumerable<JsonNode> Panels(JsonNode dashboard) => dashboard["panels"]!.AsArray().OfType<JsonNode>();

    private static IEnumerable<string> Queries(JsonNode dashboard, string property) =>
        Panels(dashboard).SelectMany(panel => panel["targets"]!.AsArray()).Select(target => (string?)target![property]).OfType<string>();

    [GeneratedRegex(@"(?<=- alert: )\w+")]
    private static partial Regex AlertName();

    [GeneratedRegex(@"\b(morozov_\w+|up)\b(\{[^}]*\})?")]
    private static partial Regex Selector();

    [GeneratedRegex(@"\$\{(\w+):sqlstring\}")]
    private static partial Regex GrafanaVariable();
}
