namespace Morozov.Storage;

/// <summary>The database cannot be reached or used. The message names the cause, holds no secret, and is shown as it is.</summary>
public sealed class DatabaseException(string message, Exception? cause = null) : Exception(message, cause);
