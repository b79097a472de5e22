using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace RobustScreening.Domain.Access;

/// <summary>A key to one workspace. Only its hash is kept, and a revoked one stays on record, so the service never reopens.</summary>
internal sealed class ApiKey
{
    /// <summary>The workspace of all that was stored before the first key.</summary>
    public const string DefaultWorkspace = "default";

    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string Workspace { get; init; }

    public required string Hash { get; init; }

    /// <summary>An operator's key also opens the dashboard, which shows every workspace's jobs.</summary>
    public bool IsOperator { get; init; }

    public required DateTime CreatedAt { get; init; }

    public DateTime? RevokedAt { get; private set; }

    public static (ApiKey Key, string Secret) Create(string workspace, bool isOperator, TimeProvider time)
    {
        if (!IsWorkspaceName(workspace))
        {
            throw RefusalException.Invalid(
                "invalid-workspace",
                $"{Wording.Quote(workspace)} cannot name a workspace. Use 1 to 64 letters, digits, '-', '_' and '.'."
            );
        }

        var secret = "rs_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        return (
            new ApiKey
            {
                Workspace = workspace,
                Hash = HashOf(secret),
                IsOperator = isOperator,
                CreatedAt = time.Now(),
            },
            secret
        );
    }

    /// <summary>256 random bits cannot be guessed, so a fast hash without salt is enough.</summary>
    public static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static bool IsWorkspaceName(string name) =>
        name.Length is > 0 and <= 64 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    public void Revoke(TimeProvider time) => RevokedAt ??= time.Now();
}
