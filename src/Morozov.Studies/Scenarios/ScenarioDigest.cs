using System.IO.Hashing;
using System.Runtime.InteropServices;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Scenarios;

/// <summary>
/// Stands for a scenario in a set, which can then hold a million of them. It is far quicker than <see cref="ScenarioIdentity"/>, and
/// means nothing outside this process.
/// </summary>
internal static class ScenarioDigest
{
    [ThreadStatic]
    private static XxHash128? _hash;

    /// <param name="counts">Picks the entries that count, if not all do.</param>
    public static UInt128 Digest(this Scenario scenario, Func<Setting, object, bool>? counts = null)
    {
        var hash = _hash ??= new XxHash128();
        hash.Reset();
        foreach (var (setting, meaning) in scenario.Span)
        {
            if (counts?.Invoke(setting, meaning) == false)
                continue;
            var (kind, number, text) = meaning switch
            {
                double real => (0, BitConverter.DoubleToInt64Bits(real + 0.0), null),
                long whole => (1, whole, null),
                Enum or bool => (2, meaning.GetHashCode(), null),
                _ => (3 + meaning.ToString()!.Length, 0L, meaning.ToString()),
            };
            hash.Append(MemoryMarshal.AsBytes([((long)kind << 32) + setting.Key.Length, number]));
            hash.Append(MemoryMarshal.AsBytes(setting.Key.AsSpan()));
            hash.Append(MemoryMarshal.AsBytes(text.AsSpan()));
        }

        return hash.GetCurrentHashAsUInt128();
    }
}
