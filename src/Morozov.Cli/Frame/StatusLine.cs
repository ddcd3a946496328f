namespace Morozov.Cli.Frame;

/// <summary>The one line of standard error that is drawn again and again, where that is a terminal.</summary>
internal static class StatusLine
{
    private const string ClearLine = "\r\e[K";

    private static volatile bool _isDrawn;

    public static bool IsAvailable { get; } = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static int Columns => Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79;

    public static void Draw(string line)
    {
        // The cursor returns to the margin, so that a log line overwrites this one instead of trailing it.
        Console.Error.Write($"{ClearLine}{line[..Math.Min(line.Length, Columns)]}\r");
        _isDrawn = true;
    }

    public static void Clear()
    {
        if (_isDrawn)
            Console.Error.Write(ClearLine);
        _isDrawn = false;
    }
}
