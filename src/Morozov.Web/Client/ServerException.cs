namespace Morozov.Web.Client;

/// <summary>A server could not be reached, refused the caller or broke off. The message is fit to show as it is.</summary>
public sealed class ServerException(string message, Exception? cause = null) : Exception(message, cause);
