using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace RobustScreening.Api.Http;

/// <summary>What the routes that make something have in common.</summary>
internal sealed class IdempotencyHeader
{
    private const int LongestKey = 200;

    [FromHeader(Name = "Idempotency-Key"), Description("Under one key, the same request gets the same thing, and makes no second one.")]
    public string? Key { get; init; }

    public string? CheckedKey() =>
        Key?.Length is 0 or > LongestKey
            ? throw QueryOptions.Invalid($"The header Idempotency-Key must have 1 to {LongestKey} characters.")
            : Key;
}
