using System.Formats.Tar;
using System.IO.Compression;
using System.Text.RegularExpressions;
using RobustScreening.Domain;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Bytes;

/// <summary>One file of an upload or of an archive, with its gzip taken off.</summary>
internal sealed record Member(string Name, Func<Stream> Open)
{
    /// <summary>As it was sent, and so perhaps compressed.</summary>
    public long Length { get; init; }

    /// <summary>Its own name, without folders.</summary>
    public string FileName => Name[(Name.LastIndexOfAny(['/', '\\']) + 1)..];

    public byte[] Head => field ??= Content.Head(Open);

    public bool StartsWith(ReadOnlySpan<byte> signature) => Head.AsSpan().StartsWith(signature);

    /// <summary>Runs a step of reading it, and puts its name in front of a refusal.</summary>
    public T Naming<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (RefusalException refusal) when (Name != "")
        {
            throw refusal.In($"In {Quote(Name)}");
        }
    }

    /// <summary>Whether its own name, without folders, holds the text.</summary>
    public bool IsCalled(string part) => Path.GetFileName(Name).Contains(part, StringComparison.OrdinalIgnoreCase);
}

/// <summary>A matrix can be several files, sent one by one or as a zip or a tar.</summary>
internal static partial class Archives
{
    private const int MostMembers = 100_000;

    /// <summary>The files of the upload and of its archives, without logs and the like.</summary>
    public static List<Member> Unpack(IReadOnlyList<ReceivedFile> files, ReadContext context)
    {
        var members = new List<Member>();
        foreach (var file in files)
        {
            var sent = new Member(file.Name, file.Bytes.OpenRead) { Length = file.Bytes.Length };
            var inside =
                files.Count == 1 ? Open(WithoutGzip(sent, context), context) : sent.Naming(() => Open(WithoutGzip(sent, context), context));

            // Of several archives, each is a folder.
            var folder = files.Count > 1 && sent.Name != "" ? $"{ArchiveEnding().Replace(sent.Name, "")}/" : "";
            members.AddRange(inside?.Select(member => member with { Name = folder + member.Name }) ?? [sent]);
            RefuseTooMany(members.Count);
        }

        members = SideFiles.Without(members, context);
        return members.ConvertAll(member =>
            members.Count == 1 ? WithoutGzip(member, context) : member.Naming(() => WithoutGzip(member, context))
        );
    }

    public static Member Only(List<Member> members) => members is [var only] ? only : throw Ambiguous(members);

    public static RefusalException Ambiguous(List<Member> members) =>
        RefusalException.Invalid(
            "ambiguous-archive",
            $"The upload holds {Count(members.Count, "file")} ({FirstFew(members.ConvertAll(member => member.Name))}), which are no 10x or PLINK set, no table with its sheets, and not a file for each sample. "
                + "Send the table alone, and a sample sheet as the part 'samples'."
        );

    public static List<Member> InZip(ZipArchive archive, ReadContext context)
    {
        context.Compression ??= "zip";
        var entries = FileRefusals.Guard("zip", () => archive.Entries.Where(entry => IsContent(entry.FullName)).ToList());
        return entries.Exists(entry => entry.IsEncrypted)
            ? throw Signatures.Unsupported("a zip archive with a password", "Unpack it, and send the table itself.")
            : entries.ConvertAll(entry => new Member(entry.FullName, () =>
                new UnpackingStream(FileRefusals.Guard("zip", entry.Open), "zip", context.Limits, entry.Crc32)
            )
            {
                Length = entry.Length,
            });
    }

    private static void RefuseTooMany(int members)
    {
        if (members > MostMembers)
        {
            throw RefusalException.TooLarge(
                "too-many-files",
                $"The upload holds over {MostMembers:N0} files. Pack only the files with the counts."
            );
        }
    }

    [GeneratedRegex(@"\.(tar(\.gz)?|tgz|zip)$", RegexOptions.IgnoreCase)]
    private static partial Regex ArchiveEnding();

    private static bool IsContent(string path) =>
        Path.GetFileName(path) is not ("" or ".DS_Store" or ['.', '_', ..]) && !path.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static Member WithoutGzip(Member member, ReadContext context)
    {
        if (!member.StartsWith([0x1F, 0x8B]))
        {
            return member;
        }

        context.Compression ??= "gzip";
        return new Member(member.Name, () => new UnpackingStream(new WholeGzipStream(member.Open()), "gzip", context.Limits))
        {
            Length = member.Length,
        };
    }

    private static List<Member>? Open(Member member, ReadContext context)
    {
        if (member.Head is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            var seekable = Content.Seekable(member.Open, context);
            var archive = FileRefusals.Guard("zip or xlsx", () => context.Own(new ZipArchive(seekable())));
            return FileRefusals.Guard("zip or xlsx", () => Content.IsWorkbook(archive, context)) ? null : InZip(archive, context);
        }

        var isTar = member.Head.Length > 262 && member.Head.AsSpan(257).StartsWith("ustar"u8) && member.Head.Contains((byte)0);
        return isTar ? FileRefusals.Guard("tar", () => InTar(member, context)) : null;
    }

    private static List<Member> InTar(Member archive, ReadContext context)
    {
        context.Compression ??= "tar";
        using var stream = archive.Open();
        using var tar = new TarReader(stream);
        var members = new List<Member>();
        var spool = context.Own(new TempFile());
        var buffer = new byte[1 << 16];
        while (tar.GetNextEntry() is { } entry)
        {
            RefuseTooMany(members.Count);
            if (entry.EntryType is TarEntryType.SymbolicLink or TarEntryType.HardLink)
            {
                throw FileRefusals.PointsElsewhere("tar");
            }

            if (entry.DataStream is { } data && IsContent(entry.Name))
            {
                var (start, length) = (spool.Length, entry.Length);
                while (data.Read(buffer) is > 0 and var count)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    spool.Append(buffer.AsSpan(0, count));
                }

                members.Add(
                    spool.Length - start == length
                        ? new Member(entry.Name, () => spool.OpenRead(start, length)) { Length = length }
                        : throw FileRefusals.Damaged("tar")
                );
            }
        }

        // A gzip's checksum comes at its very end.
        stream.CopyTo(Stream.Null);
        return members;
    }
}
