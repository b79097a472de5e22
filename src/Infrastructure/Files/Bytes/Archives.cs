using System.Formats.Tar;
using System.IO.Compression;
using RobustScreening.Domain;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Bytes;

/// <summary>One file of an upload or of an archive, with its gzip taken off.</summary>
internal sealed record Member(string Name, Func<Stream> Open)
{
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
internal static class Archives
{
    private const int MostMembers = 1_000;

    public static List<Member> Unpack(IReadOnlyList<ReceivedFile> files, ReadContext context)
    {
        List<Member> members = [.. files.Select(file => WithoutGzip(new Member(file.Name, file.Bytes.OpenRead), context))];
        return members is [var only] && Open(only, context) is { } inside
            ? inside.ConvertAll(member => WithoutGzip(member, context))
            : members;
    }

    public static Member Only(List<Member> members) =>
        members is [var only]
            ? only
            : throw RefusalException.Invalid(
                "ambiguous-archive",
                $"The upload holds {Count(members.Count, "file")} ({FirstFew(members.ConvertAll(member => member.Name))}), which are no 10x or PLINK set. "
                    + "Send the table alone, and a sample sheet as the part 'samples'."
            );

    public static List<Member> InZip(ZipArchive archive, ReadContext context)
    {
        context.Compression ??= "zip";
        var entries = FileRefusals.Guard("zip", () => archive.Entries.Where(entry => IsContent(entry.FullName)).Take(MostMembers).ToList());
        return entries.Exists(entry => entry.IsEncrypted)
            ? throw Signatures.Unsupported("a zip archive with a password", "Unpack it, and send the table itself.")
            : entries.ConvertAll(entry => new Member(entry.FullName, () =>
                new UnpackingStream(FileRefusals.Guard("zip", entry.Open), "zip", context.Limits, entry.Crc32)
            ));
    }

    private static bool IsContent(string path) =>
        Path.GetFileName(path) is not ("" or ".DS_Store" or ['.', '_', ..]) && !path.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static Member WithoutGzip(Member member, ReadContext context)
    {
        if (!member.StartsWith([0x1F, 0x8B]))
        {
            return member;
        }

        context.Compression ??= "gzip";
        return new Member(member.Name, () => new UnpackingStream(new WholeGzipStream(member.Open()), "gzip", context.Limits));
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
        while (tar.GetNextEntry() is { } entry && members.Count < MostMembers)
        {
            if (entry.EntryType is TarEntryType.SymbolicLink or TarEntryType.HardLink)
            {
                throw FileRefusals.PointsElsewhere("tar");
            }

            if (entry.DataStream is { } data && IsContent(entry.Name))
            {
                var copy = TempFile.CopyOf(data, context);
                members.Add(copy.Length == entry.Length ? new Member(entry.Name, copy.OpenRead) : throw FileRefusals.Damaged("tar"));
            }
        }

        // A gzip's checksum comes at its very end.
        stream.CopyTo(Stream.Null);
        return members;
    }
}
