using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Morozov.Numerics;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Scenarios;

/// <summary>
/// The stored form of a scenario and the hashes made from it. Null settings are left out, so a new optional setting
/// leaves the identity of stored scenarios as it is; renaming or reordering a property does not.
/// </summary>
public static class ScenarioIdentity
{
    public static string ToJson(this Scenario scenario) => JsonSerializer.Serialize(scenario, ScenarioJson.Default.Scenario);

    public static Scenario FromJson(string json) =>
        JsonSerializer.Deserialize(json, ScenarioJson.Default.Scenario) ?? throw new JsonException("The stored scenario is empty.");

    public static string Id(this Scenario scenario) => IdOfJson(scenario.ToJson());

    public static string IdOfJson(string json) => Hash(Encoding.UTF8.GetBytes($"{NumericsVersion.Current}:{json}"));

    /// <summary>Equal for scenarios that share a mesh and a factorisation.</summary>
    public static string OperatorKey(this Scenario scenario) =>
        new Scenario { Problem = scenario.Problem, Domain = scenario.Domain, Time = scenario.Time, Curve = new CurveSpec(1, 1, 1) }.Id();

    public static IEnumerable<string> FileHashes(this Scenario scenario) =>
        new[] { scenario.Domain.Mesh, scenario.Data?.File }.OfType<string>();

    /// <summary>The first 128 bits of SHA-256, in hexadecimal.</summary>
    public static string Hash(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content).AsSpan(0, 16));
}

internal sealed class KebabCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower) where T : struct, Enum;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    Converters =
    [
        typeof(KebabCase<ProblemKind>), typeof(KebabCase<ShapeKind>), typeof(KebabCase<ProjectorKind>), typeof(KebabCase<RuleKind>),
        typeof(KebabCase<MethodKind>), typeof(KebabCase<NoiseModel>), typeof(KebabCase<NoiseScale>),
    ])]
[JsonSerializable(typeof(Scenario))]
internal sealed partial class ScenarioJson : JsonSerializerContext;
