using Microsoft.Extensions.Logging;

namespace Morozov.Cluster.Telemetry;

internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Silo {Silo} joined the cluster with {Workers} workers")]
    public static partial void Joined(this ILogger logger, string silo, int workers);

    [LoggerMessage(2, LogLevel.Information, "Silo {Silo} is gone; its work will be handed out again")]
    public static partial void SiloGone(this ILogger logger, string silo);

    [LoggerMessage(3, LogLevel.Warning, "This silo was dropped from the cluster and joins it again: {Reason}")]
    public static partial void Evicted(this ILogger logger, string reason);

    [LoggerMessage(4, LogLevel.Warning, "The database does not answer, and work waits for it: {Reason}")]
    public static partial void DatabaseLost(this ILogger logger, string reason);

    [LoggerMessage(5, LogLevel.Information, "The database answers again")]
    public static partial void DatabaseBack(this ILogger logger);

    [LoggerMessage(6, LogLevel.Information, "Working on study {Study}, with {Remaining} realisations to go")]
    public static partial void StudyStarted(this ILogger logger, string study, long remaining);

    [LoggerMessage(7, LogLevel.Information, "Study {Study} has no more work for this silo")]
    public static partial void StudyEnded(this ILogger logger, string study);

    [LoggerMessage(8, LogLevel.Warning, "Study {Study} stops: {Reason}")]
    public static partial void StudyFailed(this ILogger logger, long study, string reason);

    [LoggerMessage(9, LogLevel.Information, "Replicates {First} to {Last} of scenario {Scenario} failed: {Reason}")]
    public static partial void BlockFailed(this ILogger logger, int first, int last, string scenario, string reason);

    [LoggerMessage(10, LogLevel.Information, "{Blocks} lost blocks of study {Study} are handed out again")]
    public static partial void BlocksLost(this ILogger logger, int blocks, long study);

    [LoggerMessage(11, LogLevel.Warning, "Results could not be stored, and will be sent again: {Reason}")]
    public static partial void WriteFailed(this ILogger logger, string reason);

    [LoggerMessage(12, LogLevel.Information, "Draining: running solves get {Seconds} s to finish")]
    public static partial void Draining(this ILogger logger, double seconds);

    [LoggerMessage(14, LogLevel.Warning, "Still trying to join. {Advice}")]
    public static partial void JoinDelayed(this ILogger logger, string advice);

    [LoggerMessage(13, LogLevel.Debug, "{Action} did not succeed")]
    public static partial void Setback(this ILogger logger, Exception error, string action);
}
