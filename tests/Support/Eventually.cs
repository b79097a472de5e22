namespace RobustScreening.Support;

internal static class Eventually
{
    /// <summary>Only a guard against a hang: no test passes or fails on how fast the machine is.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static async Task HoldsAsync(Func<Task<bool>> condition)
    {
        for (var deadline = DateTime.UtcNow + Patience; !await condition(); await Task.Delay(100))
        {
            if (DateTime.UtcNow > deadline)
            {
                throw new TimeoutException("What was waited for never came to hold.");
            }
        }
    }
}
