using Microsoft.Extensions.FileProviders;
using RobustScreening.Api.Access;

namespace RobustScreening.Api.Web;

internal static class WebPage
{
    /// <summary>The page and its example are inside the assembly, so they go wherever the program does.</summary>
    public static void UseWebPage(this WebApplication app)
    {
        var page = new FileServerOptions { FileProvider = new EmbeddedFileProvider(typeof(WebPage).Assembly, "page") };
        page.StaticFileOptions.OnPrepareResponseAsync = async file =>
        {
            var providers = file.File.Name == "index.html" ? await ProviderOriginsAsync(app.Services) : "";
            var headers = file.Context.Response.Headers;
            headers.ContentSecurityPolicy =
                $"default-src 'self'; connect-src 'self' {providers}; img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
            headers.CacheControl = "no-cache";
        };
        app.UseFileServer(page);
    }

    /// <summary>
    /// The page itself trades its code for a token, at an endpoint that need not share the provider's origin.
    /// </summary>
    private static async Task<string> ProviderOriginsAsync(IServiceProvider services)
    {
        if (services.GetRequiredService<SignIn>() is not { ClientId: not null, Authority: { } authority })
        {
            return "";
        }

        var provider = services.GetRequiredService<ProviderKeys>();

        // Keys still work while the provider is down.
        await ((Task)provider.WithKeyAsync(null)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        string?[] addresses = [authority, provider.Known?.TokenEndpoint];
        return string.Join(
            ' ',
            addresses
                .Where(address => Uri.IsWellFormedUriString(address, UriKind.Absolute))
                .Select(address => new Uri(address!).GetLeftPart(UriPartial.Authority))
                .Distinct()
        );
    }
}
