using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Morozov.Studies.Formulations;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Scenarios;

/// <summary>
/// The stored form of a scenario and the hashes made from it. It nests as the study file does, and leaves out what a scenario does
/// not hold, so a new setting leaves the identity of stored scenarios as it is; renaming or moving one does not.
/// </summary>
public static class ScenarioIdentity
{
    public static string ToJson(this Scenario scenario)
    {
        var buffer = new ArrayBufferWriter<byte>(512);
        using (var json = new Utf8JsonWriter(buffer))
            ScenarioJson.Write(json, scenario.Entries);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static Scenario FromJson(string json) => ScenarioJson.Read(JsonElement.Parse(json));

    public static string Id(this Scenario scenario) => scenario.Id(scenario.ToJson());

    /// <summary>The same, for a caller that has its JSON already.</summary>
    public static string Id(this Scenario scenario, string json) => Hash(Encoding.UTF8.GetBytes($"{ResultVersions.Of(scenario)}:{json}"));

    /// <summary>The settings that decide the mesh and the factorisations. Scenarios for which they are equal share those.</summary>
    public static Scenario OperatorSettings(this Scenario scenario) => Formulation.Of(scenario).OperatorSettings(scenario);

    public static string OperatorKey(this Scenario scenario) => scenario.OperatorSettings().Id();

    public static IEnumerable<string> FileHashes(this Scenario scenario) => scenario.Entries
        .Where(entry => entry.Setting.Kind is FileKind kind && !kind.IsKeyword(entry.Meaning))
        .Select(entry => (string)entry.Meaning)
        .Distinct();

    /// <summary>The first 128 bits of SHA-256, in hexadecimal.</summary>
    public static string Hash(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content).AsSpan(0, 16));
}
