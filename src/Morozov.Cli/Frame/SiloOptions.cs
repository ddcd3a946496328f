using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using Morozov.Cluster;
using Morozov.Numerics;

namespace Morozov.Cli.Frame;

/// <summary>
/// The flags of every command that starts a silo. Each has a variable of the same name: --silo-port is MOROZOV_SILO_PORT.
/// </summary>
internal static class SiloOptions
{
    private const int MaxWorkers = 1024;

    private static readonly Option<string?> Workers = Flag("--workers", "n", "Solver threads [default: one for each core]");
    private static readonly Option<string?> Memory =
        Flag("--memory", "size", "Memory for operators, such as 512MB or 8GB [default: 60% of the machine or container]");
    private static readonly Option<string?> Port = Flag("--silo-port", "port", "The port for other silos [default: a free one]");
    private static readonly Option<string?> Advertised =
        Flag("--advertised-address", "host", "Where other silos reach this one [default: 127.0.0.1]");
    private static readonly Option<string?> Listen =
        Flag("--listen-address", "ip", "The interface for other silos, if not the advertised address");
    private static readonly Option<string?> Certificate =
        Flag("--silo-certificate", "pem", "This silo's certificate, in place of the key in the database");
    private static readonly Option<string?> Key = Flag("--silo-key", "pem", "The key of that certificate");
    private static readonly Option<string?> Authority = Flag("--silo-ca", "pem", "The authority that signs the silos' certificates");
    private static readonly Option<string?> LogFormat = Flag("--log-format", "text|json", "The form of log lines [default: text]");

    public static void AddTo(Command command)
    {
        foreach (var option in new[] { Workers, Memory, Port, Advertised, Listen, Certificate, Key, Authority, LogFormat })
            command.Options.Add(option);
    }

    public static bool AreIn(Command command) => command.Options.Contains(Workers);

    public static int WorkersOf(CommandContext context) =>
        Value(context, Workers, text => ParseWhole(text, MaxWorkers), $"a whole number from 0 to {MaxWorkers}")
        ?? new SiloSettings().Workers;

    /// <summary>The settings of a long-lived silo. Checks the flags, and starts nothing.</summary>
    public static SiloSettings Read(CommandContext context)
    {
        var defaults = new SiloSettings();
        var advertised =
            Value(context, Advertised, ParseAddress, "an IP address, or a host name that resolves") ?? defaults.AdvertisedAddress;
        if (advertised.Equals(IPAddress.Any) || advertised.Equals(IPAddress.IPv6Any))
            throw new InputException($"Other silos cannot connect to {advertised}. Advertise an address of this machine.");
        if (IPAddress.IsLoopback(advertised) && Text(context, Advertised)?.Trim() is { } name and not "localhost"
            && !IPAddress.TryParse(name, out _))
        {
            CommandContext.Say(
                $"warning: '{name}' resolves only to {advertised}, so silos on other machines cannot join this one. "
                + $"Give {Advertised.Name} an IP address that they can reach.");
        }
        return new SiloSettings
        {
            Workers = WorkersOf(context),
            MemoryBudget = Value(context, Memory, ParseSize, "a size with its unit, such as 512MB or 8GB") ?? defaults.MemoryBudget,
            Port = Value(context, Port, text => ParseWhole(text, IPEndPoint.MaxPort), "a port from 0 to 65535") ?? defaults.Port,
            AdvertisedAddress = advertised,
            ListenAddress = Value(context, Listen, ParseAddress, "an IP address"),
            Certificates = ReadCertificates(context),
            LogAsJson = Value(context, LogFormat, text => text is "text" or "json" ? text : null, "text or json") == "json",
            LogLevel = context.Get(GlobalOptions.Verbose) ? LogLevel.Debug : defaults.LogLevel,
        };
    }

    private static SiloCertificates? ReadCertificates(CommandContext context) =>
        (Text(context, Certificate), Text(context, Key), Text(context, Authority)) switch
        {
            (null, null, null) => null,
            ({ } certificate, { } key, { } authority) => SiloCertificates.Load(certificate, key, authority),
            _ => throw new InputException($"A certificate of your own needs all of {Certificate.Name}, {Key.Name} and {Authority.Name}."),
        };

    private static Option<string?> Flag(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static string VariableOf(Option option) => "MOROZOV_" + option.Name[2..].Replace('-', '_').ToUpperInvariant();

    private static string? Text(CommandContext context, Option<string?> option) =>
        context.Get(option) ?? CommandContext.Variable(VariableOf(option));

    private static T? Value<T>(CommandContext context, Option<string?> option, Func<string, T?> parse, string expected)
    {
        if (Text(context, option) is not { } text)
            return default;
        var source = context.Get(option) is null ? VariableOf(option) : option.Name;
        return parse(text.Trim()) ?? throw new InputException($"{source} is '{text}'. Give {expected}.");
    }

    private static int? ParseWhole(string text, int most) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= most ? number : null;

    private static long? ParseSize(string text)
    {
        var number = text.TrimEnd([.. "KMGTiBkmgtb "]);
        var power =
            text[number.Length..].Trim().ToUpperInvariant() is [var unit, ..] ? "KMGT".IndexOf(unit, StringComparison.Ordinal) + 1 : 0;
        var isNumber = double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var size);
        return isNumber && power > 0 && size is > 0 and < 1e6 ? (long)(size * Math.Pow(1024, power)) : null;
    }

    private static IPAddress? ParseAddress(string text)
    {
        if (IPAddress.TryParse(text, out var address))
            return address;
        try
        {
            // Many systems list the machine's own name under a loopback address too, which no other machine can use.
            return Dns.GetHostAddresses(text).OrderBy(IPAddress.IsLoopback).ThenBy(found => found.AddressFamily).FirstOrDefault();
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            return null;
        }
    }
}
