using Microsoft.Extensions.FileProviders;

namespace RobustScreening.Api.Web;

internal static class WebPage
{
    /// <summary>The page and its example are inside the assembly, so they go wherever the program does.</summary>
    public static void UseWebPage(this WebApplication app)
    {
        var page = new FileServerOptions { FileProvider = new EmbeddedFileProvider(typeof(WebPage).Assembly, "page") };
        page.StaticFileOptions.OnPrepareResponse = file =>
        {
            var headers = file.Context.Response.Headers;
            (headers.ContentSecurityPolicy, headers.CacheControl) = (
                "default-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
                "no-cache"
            );
        };
        app.UseFileServer(page);
    }
}
