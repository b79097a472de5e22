namespace RobustScreening.Engine;

/// <summary>The data or the options allow no screening. The message names the cause and the remedy.</summary>
public sealed class ScreeningException : ArgumentException
{
    internal ScreeningException(string message)
        : base(message) { }
}
