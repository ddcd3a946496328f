using System.Net.Sockets;
using System.Security.Authentication;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>Turns the driver's faults into messages that name the database, the cause and the remedy.</summary>
internal static class ConnectionFaults
{
    public static bool Covers(Exception fault) =>
        fault is NpgsqlException or SocketException or TimeoutException or IOException or AuthenticationException;

    public static string Place(NpgsqlConnectionStringBuilder settings) => $"The database {Address(settings)}";

    public static DatabaseException Explain(Exception fault, NpgsqlConnectionStringBuilder settings)
    {
        var place = Place(settings);
        var message = fault switch
        {
            PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } =>
                $"{place} refused the password of user '{settings.Username}'. Check the user name and the password.",
            PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } =>
                $"{place} does not exist. Create it (with createdb, for example), or check its name.",
            PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } refusal =>
                $"{place} gives user '{settings.Username}' too few rights: {refusal.MessageText}. Ask its administrator to make that "
                + "user the owner of the database, or to grant it CONNECT and CREATE on the database and CREATE on the schema public.",
            PostgresException { SqlState: PostgresErrorCodes.DuplicateTable } clash =>
                $"{place} already uses a name that Morozov needs: {clash.MessageText}. Give Morozov a database of its own.",
            PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable } =>
                $"{place} cannot be upgraded while another program keeps a transaction open on its views. End that, and try again.",
            PostgresException refusal => $"{place} cannot be used: {refusal.MessageText}.",
            _ when fault.Message.StartsWith("No password", StringComparison.Ordinal) =>
                $"{place} needs a password for user '{settings.Username}'. Put it in the address, in PGPASSWORD or in ~/.pgpass.",
            _ when fault.Message.Contains("No SSL enabled", StringComparison.Ordinal) =>
                $"{place} offers no TLS, which the address or PGSSLMODE demands. Turn ssl on in PostgreSQL, or ask for sslmode=prefer.",
            _ when fault.Message.Contains("authentication method is not allowed", StringComparison.Ordinal) =>
                $"{place} asks for a way to log in that require_auth or PGREQUIREAUTH rules out: {fault.Message}.",
            _ when fault.Message.Contains("SSL handshake", StringComparison.Ordinal) =>
                $"{place} failed the TLS handshake: {Reason(fault.GetBaseException())}. Check that the authority in sslrootcert signed "
                + "its certificate, that this has not expired, and for verify-full that it names this host.",
            _ when settings.TargetSessionAttributes is { } target and not "any" =>
                $"{place} has no host that answers and is {target}, as target_session_attrs demands: {Reason(fault.GetBaseException())}.",
            _ => $"Cannot connect to the database {Address(settings)}: {Reason(fault.GetBaseException())}. "
                + "Check the host and the port, and that PostgreSQL is running there.",
        };
        return new DatabaseException(message, fault);
    }

    private static string Address(NpgsqlConnectionStringBuilder settings) =>
        $"'{settings.Database ?? settings.Username ?? Environment.UserName}' at {settings.Host}"
        + (settings.Host?.Contains(',', StringComparison.Ordinal) == true ? "" : $":{settings.Port}");

    private static string Reason(Exception cause) => cause switch
    {
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "the connection was refused",
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } =>
            "the host is unknown",
        TimeoutException => "it did not answer in time",
        _ => cause.Message.TrimEnd('.'),
    };
}
