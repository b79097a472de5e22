using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Microsoft.OpenApi;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Api.Datasets;

/// <summary>The body of an upload, streamed to disk: the file itself, or the parts <c>file</c>, <c>samples</c> and <c>features</c>.</summary>
internal sealed class Upload : IDisposable
{
    public const string TablePart = "file";
    public const string SheetPart = "samples";

    public const string FeaturesPart = "features";
    public const int MostTables = 20_000;

    private readonly List<(string Part, ReceivedFile File)> parts = [];

    public UploadedFiles Files =>
        Called(TablePart) is [_, ..] tables
            ? new UploadedFiles(tables, Called(SheetPart).SingleOrDefault(), Called(FeaturesPart).SingleOrDefault())
            : throw Malformed($"The form has no part called '{TablePart}'. With curl, use -F {TablePart}=@table.csv.");

    /// <summary>That of the largest table; for the files of many samples, that of their folder.</summary>
    public string? FileName
    {
        get
        {
            const int MostInASet = 4;
            var tables = Called(TablePart);
            var name =
                tables.Count <= MostInASet
                    ? Path.GetFileName(tables.Where(file => UploadQuery.IsName(file.Name)).MaxBy(file => file.Bytes.Length)?.Name)
                : tables.Select(file => file.Name.Split('/')[0]).Distinct().ToList() is [var folder] ? folder
                : null;
            return name is not null && UploadQuery.IsName(name) ? name : null;
        }
    }

    public static async Task<Upload> ReceiveAsync(HttpRequest request, Limits limits, CancellationToken cancellation)
    {
        await using var body = new PatientBody(request, limits);
        var upload = new Upload();
        try
        {
            if (
                MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
                && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
            )
            {
                await upload.ReceivePartsAsync(body, HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), limits, cancellation);
            }
            else
            {
                var file =
                    request.ContentLength > limits.FileBytes
                        ? throw FileRefusals.TooManyBytes(limits)
                        : await ReceivedFile.FromAsync(body, limits, cancellation);
                upload.parts.Add((TablePart, file));
            }

            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    public static async Task<Upload> OpenAsync(
        HttpRequest request,
        List<(string Part, Guid Id)> resumed,
        Func<Guid, Task<ReceivedFile>> open
    )
    {
        if (
            request.HttpContext.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody
            || resumed[0].Part != TablePart
            || resumed.Count > MostTables
        )
        {
            throw Malformed(
                $"With resumable uploads, name the files in 'upload', the sheets in 'samplesUpload' and 'featuresUpload', and send no body."
            );
        }

        var upload = new Upload();
        try
        {
            foreach (var (part, id) in resumed)
            {
                upload.parts.Add((part, await open(id)));
            }

            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    /// <summary>Files of this machine, each with its part and the name that it would be sent under.</summary>
    public static async Task<Upload> CopyAsync(
        IEnumerable<(string Part, string Path, string Name)> files,
        Limits limits,
        CancellationToken cancellation
    )
    {
        var upload = new Upload();
        try
        {
            foreach (var (part, path, name) in files)
            {
                await using var file = File.OpenRead(path);
                upload.parts.Add((part, await ReceivedFile.FromAsync(file, limits, cancellation) with { Name = name }));
            }

            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    /// <summary>A part of a file would be read as the whole of it.</summary>
    public static void RefuseRanges(HttpRequest request)
    {
        if (request.Headers.ContentRange.Count > 0)
        {
            throw new RefusalException(
                RefusalKind.Malformed,
                "content-range",
                "Content-Range is not taken. Send the whole file, or resume with tus at /v1/uploads."
            );
        }
    }

    public static Task DescribeBody(OpenApiOperation operation)
    {
        OpenApiSchema Binary(string description) =>
            new()
            {
                Type = JsonSchemaType.String,
                Format = "binary",
                Description = description,
            };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { TablePart },
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                [TablePart] = new OpenApiSchema
                {
                    Type = JsonSchemaType.Array,
                    Items = Binary("A file."),
                    Description =
                        "The table, or an archive. Repeat the part for the files of a 10x or PLINK set, or for a file for each sample.",
                },
                [SheetPart] = Binary("A sample sheet, joined by ID."),
                [FeaturesPart] = Binary("A sheet of annotations, joined by the features' names."),
            },
        };
        operation.Description =
            "The format is told from the bytes. In place of a form, the body may be the file itself, under any content type.";
        operation.RequestBody = new OpenApiRequestBody
        {
            Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = new() { Schema = form } },
        };
        return Task.CompletedTask;
    }

    public void Dispose() => parts.ForEach(part => part.File.Dispose());

    private static RefusalException Malformed(string detail) => new(RefusalKind.Malformed, "invalid-form", detail);

    private List<ReceivedFile> Called(string name) => [.. parts.Where(part => part.Part == name).Select(part => part.File)];

    private async Task ReceivePartsAsync(Stream body, string boundary, Limits limits, CancellationToken cancellation)
    {
        var reader = new MultipartReader(
            boundary.Length is > 0 and <= 200
                ? boundary
                : throw Malformed("The content type has no boundary. Let the client set that header itself."),
            body,
            1 << 16
        );
        var received = 0L;
        try
        {
            while (await reader.ReadNextSectionAsync(cancellation) is { } section)
            {
                var disposition = section.GetContentDispositionHeader();
                var name = disposition?.Name.ToString() ?? "";
                if (
                    name is not (TablePart or SheetPart or FeaturesPart)
                    || (name == TablePart ? parts.Count >= MostTables : Called(name).Count > 0)
                )
                {
                    throw Malformed(
                        $"The form has the part {Wording.Quote(name)}, but takes only up to {MostTables:N0} of '{TablePart}', one '{SheetPart}' and one '{FeaturesPart}'. "
                            + "Options go in the query string."
                    );
                }

                var file = await ReceivedFile.FromAsync(section.Body, limits, cancellation);
                parts.Add((name, file with { Name = disposition?.FileName.ToString() ?? "" }));
                received += name == TablePart ? file.Bytes.Length : 0;
                if (received > limits.FileBytes)
                {
                    throw FileRefusals.TooManyBytes(limits);
                }
            }
        }
        catch (Exception fault)
            when (fault is InvalidDataException
                || (fault is IOException and not BadHttpRequestException && fault.Source == typeof(MultipartReader).Assembly.GetName().Name)
            )
        {
            throw Malformed("The form is cut off or malformed. Send it again.");
        }
    }
}
