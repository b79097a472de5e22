using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Matrices;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>Makes one matrix of a file for each sample.</summary>
internal static class Gathering
{
    private const int MostFiles = 20_000;

    /// <returns>Null where the files are no such set.</returns>
    public static Matrix? TryRead(List<Member> members, ReadContext context)
    {
        var files =
            members.Count < 2
                ? []
                : members.Select(member => member.Naming(() => SampleFile.TryOpen(member, context))).OfType<SampleFile>().ToList();
        files.RemoveAll(file => ListsSamples(file, members));
        if (files.Count < 2)
        {
            return null;
        }

        RefuseOptions(context.Options);
        context.Used.Note("delimiter");
        if (files.Find(file => file.Kind != files[0].Kind) is { } other)
        {
            throw RefusalException.Invalid(
                "mixed-producers",
                $"The files are of different kinds: {Quote(files[0].Member.Name)} is from {files[0].Kind.Name}, and {Quote(other.Member.Name)} from {other.Kind.Name}. Their numbers cannot be compared, so send one kind."
            );
        }

        if (files.Count > MostFiles)
        {
            throw RefusalException.TooLarge(
                "too-many-files",
                $"There are {files.Count:N0} files of samples, and {MostFiles:N0} is the most. Join them into one table first."
            );
        }

        var used = files.ConvertAll(file => file.Member);
        var names = SampleNames.Of(used);
        List<Member> rest = [.. members.Except(used, ReferenceEqualityComparer.Instance).Cast<Member>()];
        RefuseSpoilt(rest, names.Ending, used);
        var reader = new SampleFileReader(files[0], context);
        files.ForEach(reader.Add);
        context.Understand(
            $"{Count(files.Count, "file")} of {reader.Producer} were read as a sample each: {Quote(used[0].Name)} is {Quote(names.Ids[0])}."
        );
        if (files[0].Kind.MayBeTranscripts)
        {
            var genes = context.Options.CollapseBy is null
                ? "Where these are transcripts, 'collapseBy' with a sheet of features gives genes. "
                : "";
            context.Understand(
                $"{genes}The lengths of transcripts are not allowed for, so a switch between a long and a short one changes its gene's count."
            );
        }

        return new Matrix(reader.Format, Layout.SamplesInColumns, reader.Finish(names.Ids) with { Aliases = names.Aliases })
        {
            Unused = rest,
            SampleFiles = files.Count,
        };
    }

    /// <summary>
    /// A sample sheet with one column of numbers looks like a sample, but its rows name the other files.
    /// </summary>
    private static bool ListsSamples(SampleFile file, List<Member> members)
    {
        var names = file.FirstNames.Take(4).ToList();
        bool NamesAFile(string name) =>
            members.Exists(member =>
                member
                    .Name.Split('/', '\\')
                    .Any(part =>
                        part.StartsWith(name, StringComparison.Ordinal)
                        && (part.Length == name.Length || !char.IsLetterOrDigit(part[name.Length]))
                    )
            );
        var isShort = file.Member.Length < 1000L * members.Count;
        return isShort && names.Count > 0 && names.TrueForAll(NamesAFile) && file.FirstNames.Length <= 2 * members.Count;
    }

    /// <summary>An empty or damaged file that is named like the samples' is one of them, and no log.</summary>
    private static void RefuseSpoilt(List<Member> rest, string ending, List<Member> samples)
    {
        var isTelling =
            ending.Count(letter => letter is '.' or '_' or '-') > 1 || ending is not ("" or ".txt" or ".tsv" or ".csv" or ".tab");
        bool IsSpoilt(Member file) =>
            ending != ""
            && SampleNames.WithoutGzip(file.Name).EndsWith(ending, StringComparison.Ordinal)
            && (isTelling || file.Head.Length == 0);
        if (rest.Find(IsSpoilt) is { } spoilt)
        {
            var fault = spoilt.Head.Length == 0 ? "is empty" : "is not laid out like it";
            throw RefusalException.Invalid(
                "damaged-file",
                $"{Quote(spoilt.Name)} is named like {Quote(samples[0].Name)}, but {fault}. Its sample's run may have failed: make it again, or leave it out."
            );
        }
    }

    private static void RefuseOptions(UploadOptions options)
    {
        (string Name, object? Value)[] all =
        [
            ("layout", options.Layout == Layout.SamplesInRows ? "" : null),
            ("idColumn", options.IdColumn),
            ("featureColumn", options.FeatureColumn),
            ("valueColumn", options.ValueColumn),
        ];
        if (Array.Find(all, option => option.Value is not null).Name is { } name)
        {
            throw MatrixFormats.NotForThisFormat(name);
        }
    }
}
