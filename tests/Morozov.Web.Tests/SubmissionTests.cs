using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using Morozov.Cluster.Telemetry;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Web.Tests;

[Collection(SharedServers.Name)]
public sealed class SubmissionTests(TestServer server)
{
    [Theory]
    [InlineData("application/yaml", "utf-8")]
    [InlineData("application/x-www-form-urlencoded", "utf-8")]
    [InlineData("text/plain", "utf-16")]
    public async Task A_raw_body_is_the_study_whatever_its_type_and_encoding(string type, string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var body = new ByteArrayContent([.. encoding.Preamble, .. encoding.GetBytes(Samples.Grid().ReplaceLineEndings("\r\n"))]);
        body.Headers.ContentType = new(type);

        var answer = await server.Http.PostAsync("api/studies", body).JsonAsync(HttpStatusCode.Created);

        Assert.Equal("grid", answer.GetProperty("study").Text("name"));
        Assert.Equal(20, answer.GetProperty("study").GetProperty("total").GetInt32());
    }

    [Fact]
    public async Task Validation_counts_the_work_and_stores_nothing()
    {
        const string Json =
            """{"name": "unstored", "domain": {"h": 0.1}, "solution": "cubic", "noise": {"level": [0.1, 0.2], "replicates": 3}}""";

        var answer = await server.Http.PostAsync("api/validate", new StringContent(Json, null, "application/json")).JsonAsync();

        Assert.Equal((2, 6), (answer.GetProperty("scenarios").GetInt32(), answer.GetProperty("total").GetInt32()));
        await server.Http.GetAsync("api/studies/unstored").ProblemAsync(HttpStatusCode.NotFound, "unstored");
    }

    [Fact]
    public async Task Validations_whose_callers_have_left_make_way_for_the_next()
    {
        // Each formula is tried at each node, which would take an hour.
        var formulas = string.Join(", ", Enumerable.Range(1, 20_000).Select(n => $"sin({n}*x + t)*y"));
        var endless = "problem: heat\ndomain: {box: {x: 1, y: 1}, h: 1/150, observed: bottom}\ntime: {end: 1, steps: 64}\n"
            + $"curve: {{from: auto}}\nsolution: [{formulas}]";
        using var leaving = new CancellationTokenSource(TimeSpan.FromSeconds(1));

        await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => server.Http.PostAsync("api/validate", new StringContent(endless), leaving.Token))));

        await server.Http.PostAsync("api/validate", new StringContent(Samples.Grid())).JsonAsync();
    }

    [Fact]
    public async Task Validation_estimates_the_time_and_what_an_ending_curve_would_save()
    {
        const string Heat = "name: h\nproblem: heat\ndomain: {shape: disk, h: 1/30}\ntime: {end: 0.5, steps: 32}\nsolution: x";

        var estimate = (await server.Http.PostAsync("api/validate", new StringContent(Heat)).JsonAsync()).GetProperty("estimate");

        double Figure(string name) => estimate.GetProperty(name).GetDouble();
        Assert.InRange(Figure("processor_seconds") / Figure("processor_seconds_with_auto_curve"), 5, 100);
        Assert.InRange(Figure("memory_bytes"), 3e8, 4e9);
    }

    [Fact]
    public async Task A_form_with_a_mesh_and_data_gives_the_reference_result()
    {
        var form = new MultipartFormDataContent();
        foreach (var (part, file) in new[] { ("file", "mesh.msh"), ("study", "study.yaml"), ("file", "data.csv") })
            form.Add(new ByteArrayContent(File.ReadAllBytes(Samples.Reference(file))), part, file);

        await server.Http.PostAsync("api/studies", form).JsonAsync(HttpStatusCode.Created);
        await server.FinishedAsync("laplace-disk");

        var expected = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Samples.Reference("expected.json")));
        var actual = (await server.GetAsync("api/studies/laplace-disk/curves")).GetProperty("rows")[0];
        Assert.Equal(1, actual.GetProperty("epsilon").GetDouble() / expected.GetProperty("epsilon").GetDouble(), 1e-4);
        Assert.Equal(expected.Numbers("curve_discrepancy"), actual.Numbers("curve_discrepancy"), (a, b) => Math.Abs((b / a) - 1) < 1e-5);
    }

    [Fact]
    public async Task A_path_in_a_study_is_never_opened()
    {
        var text = File.ReadAllText(Samples.Reference("study.yaml"))
            .Replace("mesh.msh", Samples.Reference("mesh.msh")).Replace("data.csv", Samples.Reference("data.csv"));

        await server.Http.PostAsync("api/validate", new StringContent(text)).ProblemAsync(HttpStatusCode.BadRequest, "uploaded");
    }

    [Fact]
    public async Task An_error_names_its_file_and_line()
    {
        var form = new MultipartFormDataContent { { new StringContent(Samples.Grid().Replace("seed", "sede")), "study", "mine.yaml" } };

        var problem = await server.Http.PostAsync("api/studies", form).ProblemAsync(HttpStatusCode.BadRequest, "mine.yaml, line 6");

        Assert.Equal(("mine.yaml", 6), (problem.Text("file"), problem.GetProperty("line").GetInt32()));
    }

    [Theory]
    [InlineData("multipart/form-data; boundary=b", "--b--\r\n", "no part 'study'")]
    [InlineData("multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=study\r\n\r\nname: cut", "whole")]
    [InlineData("multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=mesh\r\n\r\nx\r\n--b--\r\n", "'mesh'")]
    [InlineData("multipart/form-data; boundary=b", "--b\r\n\r\nx\r\n--b--\r\n", "whole")]
    [InlineData("multipart/form-data", "name: x", "whole")]
    [InlineData("text/plain", "", "empty")]
    public async Task A_broken_body_is_bad_input(string type, string text, string words)
    {
        var body = new ByteArrayContent(Encoding.UTF8.GetBytes(text));
        body.Headers.Add("Content-Type", type);

        await server.Http.PostAsync("api/studies", body).ProblemAsync(HttpStatusCode.BadRequest, words);
    }

    [Theory]
    [InlineData("api/studies", StudyLimits.StudyFileBytes + 1, "8 MiB")]
    [InlineData("api/query", (1 << 20) + 1, "too large")]
    public async Task An_oversized_body_is_refused(string url, int bytes, string words)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = new StringContent(new string(' ', bytes)) };
        request.Headers.ExpectContinue = true;

        await server.Http.SendAsync(request).ProblemAsync(HttpStatusCode.RequestEntityTooLarge, words);
    }

    [Fact]
    public async Task Events_follow_a_study_until_it_stops()
    {
        await server.Remote.SubmitAsync(Samples.Parse(Samples.Endless("watched")), default);
        var statuses = new List<JsonElement>();

        await foreach (var item in SseParser.Create(await server.Http.GetStreamAsync("api/studies/watched/events")).EnumerateAsync())
        {
            statuses.Add(JsonSerializer.Deserialize<JsonElement>(item.Data));

            // Results can be stored before the heartbeat that makes the state "running". The count only ends a hang.
            var isUnderWay = statuses[^1].Text("state") == "running" && statuses[^1].GetProperty("done").GetInt64() > 0;
            if ((statuses.Count > 1 && isUnderWay) || statuses.Count > 200)
                await server.Remote.CancelAsync("watched", default);
        }

        Assert.Contains(statuses, status => status.Text("state") == "running");
        Assert.Equal("cancelled", statuses[^1].Text("state"));
        Assert.True((await server.Remote.ResumeAsync("watched", default)).IsActive);
        await server.Remote.DeleteAsync("watched", default);
        await Assert.ThrowsAsync<NotFoundException>(() => server.Direct.GetAsync("watched", default));
    }

    [Theory]
    [InlineData(false, 77)]
    [InlineData(true, 78)]
    public async Task A_submission_starts_a_trace_or_joins_its_callers_and_the_solves_follow(bool callerTraces, int seed)
    {
        var spans = new ConcurrentBag<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Tracing.SourceName,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStarted = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        using var caller = callerTraces ? Tracing.Source.StartActivity("caller") : null;

        await server.Remote.SubmitAsync(Samples.Parse(Samples.Grid($"traced-{seed}", seed)), default);
        await server.FinishedAsync($"traced-{seed}");

        var submit = Assert.Single(spans, span => span.OperationName == "submit");
        Assert.Equal(caller?.Id, (submit.Parent ?? submit).ParentId);
        Assert.Contains(spans, span => span.OperationName == "solve" && span.TraceId == submit.TraceId);
    }
}
