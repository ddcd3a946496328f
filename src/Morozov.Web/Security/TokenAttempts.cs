using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Memory;
using Morozov.Web.Api;
using Morozov.Web.Wire;

namespace Morozov.Web.Security;

internal enum TokenVerdict
{
    Right,
    Wrong,

    /// <summary>Not looked at. Answering the right token meanwhile would let the guessing go on at full speed.</summary>
    TooSoon,
}

/// <summary>
/// Checks tokens, and slows down an address that keeps showing wrong ones. Showing the same one again is no guess, so a program
/// with an outdated token does not shut out the others behind its proxy.
/// </summary>
internal sealed class TokenAttempts(TimeProvider time) : IDisposable
{
    public const int FreeGuesses = 10;

    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private const int MaxAddresses = 100_000;

    private static readonly TimeSpan Remembered = TimeSpan.FromHours(1);

    private readonly MemoryCache _callers = new(new MemoryCacheOptions { SizeLimit = MaxAddresses });
    private readonly Lock _gate = new();

    public TokenVerdict Check(AccessToken token, string candidate, IPAddress? from) =>
        Check(token, candidate, token.Matches(candidate), from);

    public TokenVerdict CheckSession(AccessToken token, string session, IPAddress? from) =>
        Check(token, session, token.AcceptsSession(session, time.GetUtcNow()), from);

    private TokenVerdict Check(AccessToken token, string candidate, bool isRight, IPAddress? from)
    {
        // All users of a machine or a proxy have one address, so slowing one of them down shuts the rest out too.
        if (token.IsUnguessable)
            return isRight ? TokenVerdict.Right : TokenVerdict.Wrong;

        var address = Network(from);
        lock (_gate)
        {
            var guesses = _callers.Get<Queue<(string Hash, long At)>>(address);
            if (guesses is { Count: >= FreeGuesses } && time.GetElapsedTime(guesses.Last().At) < Interval)
                return TokenVerdict.TooSoon;
            if (isRight)
                return TokenVerdict.Right;

            var hash = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(candidate)));
            if ((guesses ??= []).Any(guess => guess.Hash == hash))
                return TokenVerdict.Wrong;
            guesses.Enqueue((hash, time.GetTimestamp()));
            if (guesses.Count > FreeGuesses)
                guesses.Dequeue();
            _callers.Set(address, guesses, new MemoryCacheEntryOptions { Size = 1, AbsoluteExpirationRelativeToNow = Remembered });
            return TokenVerdict.Wrong;
        }
    }

    public static Problem Refuse(HttpResponse response)
    {
        response.Headers.RetryAfter = $"{Interval.TotalSeconds}";
        return Problems.Create(
            StatusCodes.Status429TooManyRequests, ProblemCodes.Unavailable,
            $"Too many wrong tokens have come from this address. Try again in {Interval.TotalSeconds} s.");
    }

    public void Dispose() => _callers.Dispose();

    /// <summary>One IPv6 host has a whole /64 to choose its address from.</summary>
    private static string Network(IPAddress? address) =>
        address is { IsIPv4MappedToIPv6: false } && address.GetAddressBytes() is { Length: 16 } bytes
            ? Convert.ToHexString(bytes, 0, 8)
            : $"{address}";
}
