using System.ComponentModel;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Callbacks;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Access;

internal sealed record WorkspaceLimits(
    long StoredBytes,
    long FileBytes,
    int Samples,
    int Features,
    int QueuedJobs,
    int RequestsPerSecond,
    double WorkHours
);

internal sealed record WorkspaceView(
    string Name,
    [property: Description("Of its datasets, sets, results and resumable uploads.")] long StoredBytes,
    WorkspaceLimits Limits,
    [property: Description("Checks the signatures of its callbacks, as Standard Webhooks says.")] string WebhookSecret
);

internal static class WorkspaceRoutes
{
    public static void MapWorkspace(this RouteGroupBuilder v1) =>
        v1.MapGet("/workspace", GetAsync)
            .WithTags("Workspace")
            .WithName("getWorkspace")
            .WithSummary("The caller's workspace, its use and its limits");

    public static void MapSignIn(this WebApplication app) =>
        app.MapGet("/sign-in.json", (SignIn settings) => settings.ClientId is null ? new SignIn(null, null, null, null) : settings)
            .ExcludeFromDescription();

    private static async Task<WorkspaceView> GetAsync(
        HttpResponse response,
        Workspace workspace,
        Quotas quotas,
        WebhookSecrets secrets,
        Limits limits,
        CancellationToken cancellation
    )
    {
        response.Headers.CacheControl = "no-store";
        return new WorkspaceView(
            workspace.Name,
            await quotas.StoredBytesAsync(workspace.Name, cancellation),
            new WorkspaceLimits(
                limits.StoredBytes,
                limits.FileBytes,
                limits.Samples,
                limits.Features,
                limits.QueuedJobs,
                limits.RequestsPerSecond,
                limits.WorkHours
            ),
            await secrets.OfAsync(workspace.Name, cancellation)
        );
    }
}
