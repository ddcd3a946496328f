using System.Reflection;

namespace Morozov.Cluster;

public static class ProductVersion
{
    /// <summary>The release, and the start of the commit where the build knew it: 1.2.0+3fa9c1d.</summary>
    public static string Current { get; } = Shorten(
        typeof(ProductVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);

    private static string Shorten(string version) =>
        version.Split('+') is [var release, { Length: > 7 } commit] ? $"{release}+{commit[..7]}" : version;
}
