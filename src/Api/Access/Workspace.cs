namespace RobustScreening.Api.Access;

/// <summary>The caller's workspace. A handler takes it as a parameter, and looks for nothing outside it.</summary>
internal sealed record Workspace(string Name)
{
    public static ValueTask<Workspace?> BindAsync(HttpContext http) => ValueTask.FromResult(http.Features.Get<Workspace>());
}

/// <summary>Marks the routes that are behind the <see cref="Gate"/>.</summary>
internal sealed class NeedsWorkspace;
