using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;
using Morozov.Cluster;
using Morozov.Studies.Scenarios;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

/// <summary>What the OpenAPI document cannot learn from the handlers' signatures.</summary>
internal static class OpenApiSetup
{
    private const string Bearer = "token";

    private static readonly Dictionary<string, string> ParameterDescriptions = new()
    {
        ["name"] = "The study's name.",
        ["id"] = "The scenario's id, or a unique prefix of it.",
        ["by"] = "Axes to group by, separated by commas. Absent for all of them, and empty for one group.",
        ["columns"] = "Columns of the results view, separated by commas.",
        ["where"] = "Filters such as noise_level=5% or status!=solved, all of which must hold.",
        ["replicate"] = "Counted from 0.",
        ["frame"] = "The label of a frame of the data file, in place of replicate.",
        ["step"] = "The time level of a heat problem. By default the last in JSON, the middle one in a picture, and all in VTU and CSV.",
        ["content"] = "Whether to include the files' bytes, in Base64.",
    };

    public static void Configure(OpenApiOptions options) =>
        options.AddDocumentTransformer(DescribeDocument).AddOperationTransformer(DescribeParameters).AddSchemaTransformer(DescribeScenario);

    public static Task DescribeStudyBody(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        var form = ObjectOf("study", file);
        form.Properties!["file"] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = file, Description = "Meshes and data." };
        operation.RequestBody = Body(
            ("application/yaml", new OpenApiSchema { Type = JsonSchemaType.String }),
            ("application/json", new OpenApiSchema { Type = JsonSchemaType.Object }),
            ("multipart/form-data", form));
        return Task.CompletedTask;
    }

    public static Task DescribeFileBody(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        operation.RequestBody = Body(("application/octet-stream", new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" }));
        return Task.CompletedTask;
    }

    public static Task DescribeQueryBody(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var text = new OpenApiSchema { Type = JsonSchemaType.String };
        operation.RequestBody = Body(("text/plain", text), ("application/json", ObjectOf("sql", text)));
        return Task.CompletedTask;
    }

    private static Task DescribeDocument(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo { Title = "Morozov Cluster", Version = ProductVersion.Current };
        document.AddComponent<IOpenApiSecurityScheme>(
            Bearer, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });

        // The empty requirement is for servers that have no token.
        document.Security = [new() { [new OpenApiSecuritySchemeReference(Bearer, document)] = [] }, []];
        return Task.CompletedTask;
    }

    /// <summary>A scenario's JSON follows from the settings' declarations, and not from the properties of its type.</summary>
    private static Task DescribeScenario(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        if (context.JsonTypeInfo.Type == typeof(Scenario))
        {
            var described = OpenApiModelFactory.Parse<OpenApiSchema>(
                ScenarioSchema.Build().ToJsonString(), OpenApiSpecVersion.OpenApi3_1, new OpenApiDocument(), out _, "json")!;
            (schema.Type, schema.Properties, schema.Required) = (described.Type, described.Properties, described.Required);
        }

        return Task.CompletedTask;
    }

    private static Task DescribeParameters(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var parameters = operation.Parameters ?? [];
        foreach (var parameter in parameters)
            parameter.Description = ParameterDescriptions.GetValueOrDefault(parameter.Name ?? "");

        if (parameters.Any(parameter => parameter is { Name: "name", In: ParameterLocation.Path }))
        {
            parameters.Add(new OpenApiParameter
            {
                Name = StudyAddress.NameParameter,
                In = ParameterLocation.Query,
                Description = $"The study's name, when the path has {StudyAddress.Placeholder} in its place.",
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            });
        }

        return Task.CompletedTask;
    }

    private static OpenApiSchema ObjectOf(string required, OpenApiSchema schema) => new()
    {
        Type = JsonSchemaType.Object,
        Properties = new Dictionary<string, IOpenApiSchema> { [required] = schema },
        Required = new HashSet<string> { required },
    };

    private static OpenApiRequestBody Body(params (string Type, OpenApiSchema Schema)[] forms) => new()
    {
        Required = true,
        Content = forms.ToDictionary(form => form.Type, form => new OpenApiMediaType { Schema = form.Schema }),
    };
}
