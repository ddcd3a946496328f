using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Morozov.Numerics;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Morozov.Web.Client;

namespace Morozov.Web.Tests;

[Collection(SharedServers.Name)]
public sealed class RemoteCatalogTests(TestServer server)
{
    private const string StreamStart = "200 OK\r\nContent-Type: application/x-ndjson\r\n\r\n"
        + """{"columns":[{"name":"n","kind":"whole-number"}]}""" + "\n[1]\n";

    [Fact]
    public async Task It_answers_as_the_database_does()
    {
        var name = await server.RunAsync(Samples.Grid());
        var id = (await server.Direct.ListScenariosAsync(name, new(), default))[2].Id;

        await AssertSameAsync(catalog => catalog.GetAsync(name, default));
        await AssertSameAsync(async catalog => (await catalog.ListAsync(default)).Select(study => study.Name));
        await AssertSameAsync(catalog => catalog.AggregateAsync(name, new() { Columns = ["epsilon", "delta"], Limit = 3 }, default));
        await AssertSameAsync(
            catalog => catalog.AggregateAsync(name, new() { By = [], Columns = ["delta"], Where = ["noise_level=5%"] }, default));
        await AssertSameAsync(catalog => catalog.ListScenariosAsync(name, new() { Where = ["fraction>1/5"], Offset = 1 }, default));
        await AssertSameAsync(catalog => catalog.GetScenarioAsync(name, id[..8], default));
        await AssertSameAsync(
            catalog => catalog.HistogramAsync(name, id, new() { Column = "epsilon", Bins = 3, Logarithmic = true }, default));
        await AssertSameRowsAsync(catalog => catalog.ReadResultsAsync(name, new(), default));
        await AssertSameRowsAsync(catalog => catalog.ReadResultsAsync(name, new() { Columns = ["delta"], Offset = 3, Limit = 9 }, default));
    }

    [Fact]
    public Task Every_kind_of_cell_arrives_unchanged() => AssertSameRowsAsync(catalog => catalog.QueryAsync(
        """
        SELECT E'a\n"δ"' AS x, 9007199254740993 AS x, 0.1::float8 / 3, 'NaN'::float8, '-Infinity'::float8, true, NULL,
               '2030-01-02 03:04:05.678901Z'::timestamptz, ARRAY[1e-300, NULL]::float8[], '{"a": [1]}'::jsonb, repeat('long', 50000)
        FROM generate_series(1, 3)
        """,
        default));

    [Theory]
    [InlineData("a/b")]
    [InlineData("a%2Fb")]
    [InlineData("..")]
    [InlineData("-")]
    [InlineData("a+b c?d#e\\f")]
    [InlineData("Морозов 🙂")]
    [InlineData(Samples.AwkwardName)]
    public async Task Any_name_works(string name)
    {
        var submission = await server.Remote.SubmitAsync(Samples.Parse(Samples.Grid()) with { Name = name }, default);

        Assert.Equal(name, submission.Study.Name);
        Assert.Equal(name, (await server.Remote.AggregateAsync(name, new() { Columns = ["delta"] }, default)).Study);
        if (name != "..")
            Assert.Equal(name, (await server.GetAsync($"api/studies/{Uri.EscapeDataString(name)}")).Text("name"));
        await server.Remote.DeleteAsync(name, default);
        await Assert.ThrowsAsync<NotFoundException>(() => server.Direct.GetAsync(name, default));
    }

    [Fact]
    public async Task Files_keep_their_names_and_bytes()
    {
        InputFile[] files =
        [
            new("../δ's \"mesh\"; v2/part", File.ReadAllBytes(Samples.Reference("mesh.msh"))),
            new("data\\part", File.ReadAllBytes(Samples.Reference("data.csv"))),
        ];
        var text = File.ReadAllText(Samples.Reference("study.yaml")).Replace("laplace-disk", "uploaded")
            .Replace("mesh.msh", JsonSerializer.Serialize(files[0].Name)).Replace("data.csv", JsonSerializer.Serialize(files[1].Name));
        var study = StudyLoader.Parse(text, "study.yaml", files);

        await server.Remote.SubmitAsync(study, default);

        var stored = await server.Remote.GetScenarioAsync("uploaded", study.Points[0].Scenario.Id(), default);
        Assert.Equal(files.Select(file => (file.Name, file.Hash)).Order(), stored.Files.Select(file => (file.Name, file.Hash)).Order());
    }

    [Fact]
    public async Task Errors_come_back_as_the_exceptions_that_they_were()
    {
        var missing = await Assert.ThrowsAsync<NotFoundException>(() => server.Direct.GetAsync("absent", default));
        Assert.Equal(
            missing.Message, (await Assert.ThrowsAsync<NotFoundException>(() => server.Remote.GetAsync("absent", default))).Message);

        var study = Samples.Parse(Samples.Grid()) with { Source = Samples.Grid().Replace("seed", "sede") };
        var local = Assert.Throws<InputException>(() => Samples.Parse(study.Source));
        var remote = await Assert.ThrowsAsync<InputException>(() => server.Remote.SubmitAsync(study, default));
        Assert.Equal((local.Problem, "study.yaml", 6), (remote.Problem, remote.File, remote.Line));
    }

    [Fact]
    public async Task An_error_after_many_rows_is_still_an_error()
    {
        await using var rows = await server.Remote.QueryAsync("SELECT 1 / (200000 - n) FROM generate_series(1, 200000) AS n", default);

        var error = await Assert.ThrowsAsync<InputException>(async () => await rows.Rows.CountAsync());

        Assert.Contains("division by zero", error.Message);
    }

    [Theory]
    [InlineData(StreamStart, "cut off")]
    [InlineData(StreamStart + "[2", "cut off")]
    [InlineData(StreamStart + "{\"rows\":2}\n", "cut off")]
    [InlineData("200 OK\r\nContent-Type: text/html\r\n\r\n<html>", "did not answer as a Morozov server")]
    [InlineData("502 Bad Gateway\r\n\r\n", "HTTP 502")]
    public async Task A_broken_answer_never_passes_for_a_whole_one(string answer, string words)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var catalog = new RemoteCatalog(new Uri($"http://{listener.LocalEndpoint}"), null);
        var reading = ReadAllAsync(catalog.ReadResultsAsync("any", new(), default));

        using var socket = await listener.AcceptSocketAsync();
        await socket.ReceiveAsync(new byte[4096]);
        await socket.SendAsync(Encoding.UTF8.GetBytes($"HTTP/1.0 {answer}"));
        socket.Shutdown(SocketShutdown.Send);

        Assert.Contains(words, (await Assert.ThrowsAsync<ServerException>(() => reading)).Message);
    }

    [Fact]
    public async Task A_server_that_is_not_there_is_named()
    {
        using var reserved = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        reserved.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var catalog = new RemoteCatalog(new Uri($"http://{reserved.LocalEndPoint}"), null);

        var error = await Assert.ThrowsAsync<ServerException>(() => catalog.ListAsync(default));

        Assert.StartsWith($"Cannot reach the server at http://{reserved.LocalEndPoint}", error.Message);
    }

    private static async Task<(IReadOnlyList<Column> Columns, List<object?[]> Rows)> ReadAllAsync(Task<RowSet> opening)
    {
        await using var rows = await opening;
        return (rows.Columns, await rows.Rows.ToListAsync());
    }

    private async Task AssertSameAsync<T>(Func<IStudyCatalog, Task<T>> ask) =>
        Assert.Equal(JsonSerializer.Serialize(await ask(server.Direct)), JsonSerializer.Serialize(await ask(server.Remote)));

    private async Task AssertSameRowsAsync(Func<IStudyCatalog, Task<RowSet>> ask)
    {
        var (direct, remote) = (await ReadAllAsync(ask(server.Direct)), await ReadAllAsync(ask(server.Remote)));
        Assert.NotEmpty(direct.Rows);
        Assert.Equal(direct.Columns, remote.Columns);
        Assert.Equal(direct.Rows, remote.Rows);
        Assert.Equal(direct.Rows[0].Select(cell => cell?.GetType()), remote.Rows[0].Select(cell => cell?.GetType()));
    }
}
