using System.Security.Cryptography;

namespace Morozov.Web.Security;

/// <summary>A code that signs one browser in. It stands in for the token in a link, which terminals and histories keep.</summary>
public sealed class SignInLink
{
    internal const string Page = "/sign-in";

    internal static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    private readonly string _code = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private readonly TimeProvider _time;
    private readonly long _madeAt;
    private int _uses;

    public SignInLink(TimeProvider time) => (_time, _madeAt) = (time, time.GetTimestamp());

    /// <summary>The code is in the fragment, which no proxy logs and no preview of the link uses up.</summary>
    public string Path => $"{Page}#{_code}";

    internal bool TryUse(string code) =>
        new AccessToken(_code).Matches(code) && _time.GetElapsedTime(_madeAt) < Lifetime && Interlocked.Exchange(ref _uses, 1) == 0;
}
