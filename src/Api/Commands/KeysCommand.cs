using System.CommandLine;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Hosting;
using RobustScreening.Domain;
using RobustScreening.Domain.Access;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Commands;

internal static class KeysCommand
{
    public static Command Create()
    {
        var data = CommandLine.Data();
        data.Recursive = true;
        var workspace = new Option<string>("--workspace")
        {
            Description = $"The workspace that the key opens. What was stored before the first key is in '{ApiKey.DefaultWorkspace}'.",
            HelpName = "NAME",
            Required = true,
        };
        var isOperator = new Option<bool>("--operator") { Description = "The key also opens the dashboard at /hangfire." };
        var id = new Argument<Guid>("ID") { Description = "From 'keys list'." };

        Command WithDatabase(Command command, Func<ParseResult, AppDbContext, Task> action)
        {
            command.SetAction(
                async (arguments, stopping) =>
                {
                    await using var database = await DatabaseChoice.OpenAsync(arguments.GetValue(data), stopping);
                    var services = new ServiceCollection();
                    services.AddStorage(database.ConnectionString, workers: 0);
                    await using var provider = services.BuildServiceProvider();
                    await provider.MigrateAsync(stopping);
                    await action(arguments, provider.GetRequiredService<AppDbContext>());
                    return ExitCodes.Success;
                }
            );
            return command;
        }

        return new Command("keys", "Manages API keys.")
        {
            data,
            WithDatabase(new("create", "Makes a key and prints it, this once.") { workspace, isOperator }, (arguments, db) =>
                CreateAsync(db, arguments.GetRequiredValue(workspace), arguments.GetValue(isOperator))
            ),
            WithDatabase(new("list", "Lists the keys, without their secrets."), (_, db) => ListAsync(db)),
            WithDatabase(new("revoke", "Revokes a key, at once.") { id }, (arguments, db) => RevokeAsync(db, arguments.GetValue(id))),
        };
    }

    private static async Task CreateAsync(AppDbContext db, string workspace, bool isOperator)
    {
        var (key, secret) = ApiKey.Create(workspace, isOperator, TimeProvider.System);
        db.Add(key);
        await db.SaveChangesAsync();
        await Console.Error.WriteLineAsync($"Key {key.Id} opens the workspace '{workspace}'. It cannot be shown again.");
        Console.WriteLine(secret);
    }

    private static async Task ListAsync(AppDbContext db) =>
        Terminal.PrintTable(
            ["id", "workspace", "operator", "created", "revoked"],
            (await db.ApiKeys.OrderBy(key => key.Id).ToListAsync()).Select(key =>
                new[] { $"{key.Id}", key.Workspace, key.IsOperator ? "yes" : "", $"{key.CreatedAt:u}", $"{key.RevokedAt:u}" }
            )
        );

    private static async Task RevokeAsync(AppDbContext db, Guid id)
    {
        var key = await db.ApiKeys.FindAsync(id)
            ?? throw new RefusalException(RefusalKind.NotFound, "not-found", $"There is no key {id}. 'keys list' shows their IDs.");
        key.Revoke(TimeProvider.System);
        await db.SaveChangesAsync();
        await Console.Error.WriteLineAsync($"Key {id} is revoked.");
    }
}
