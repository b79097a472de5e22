using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Folders;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>A file whose format settles what its samples and features are, so that none of the rules for text apply.</summary>
internal sealed record Matrix(string Format, Layout Layout, SampleTable Table)
{
    /// <summary>The files beside it that are no part of it.</summary>
    public List<Member> Unused { get; init; } = [];

    /// <summary>Where it was gathered, from how many files or sets.</summary>
    public int? SampleFiles { get; init; }
}

internal static class MatrixFormats
{
    /// <returns>Null where the files hold a table.</returns>
    public static Matrix? TryRead(List<Member> members, ReadContext context)
    {
        var mains = members.FindAll(member => ReaderOf(member) is not null);
        if (mains.Count == 0)
        {
            return Gathering.TryRead(members, context);
        }

        RefuseOptionsForTables(context.Options);
        if (context.Options.Missing.Count > 0)
        {
            context.Understand(
                "The option 'missing' was applied to the variables alone: the matrix's format has its own way to write a gap."
            );
        }

        var others = members.FindAll(member => ReaderOf(member) is null);
        var matrix = mains is [var main] ? Read(main, others, context) : CellSets.Read(mains, others, context);
        return context.Options.IdColumn is not null && matrix.Table.NameColumn is null ? throw NotForThisFormat("idColumn") : matrix;
    }

    public static Matrix Read(Member main, List<Member> others, ReadContext context) => ReaderOf(main)!(main, others, context);

    /// <summary>Refuses a declared shape before anything is allocated for it.</summary>
    public static void CheckShape(double samples, double features, ReadContext context)
    {
        if (samples > context.Limits.Samples || features > context.Limits.Features)
        {
            throw samples > context.Limits.Samples
                ? FileRefusals.TooManySamples(context.Limits)
                : FileRefusals.TooManyFeatures(context.Limits);
        }

        if (samples < 1 || features < 1)
        {
            throw RefusalException.Invalid(
                "no-features",
                $"The matrix has {samples:N0} samples and {features:N0} features, so there is nothing to screen."
            );
        }
    }

    private static Func<Member, List<Member>, ReadContext, Matrix>? ReaderOf(Member member) =>
        member.Head switch
        {
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => (file, others, context) => ReadHdf5(file, context) with { Unused = others },
            [0x6C, 0x1B, 0 or 1, ..] => PlinkSet.Read,
            _ when member.StartsWith("##fileformat=VCF"u8) => (file, others, context) => Vcf.Read(file, context) with { Unused = others },
            _ when member.StartsWith("%%MatrixMarket"u8) => MatrixMarket.Read,
            _ => null,
        };

    private static Matrix ReadHdf5(Member file, ReadContext context)
    {
        var root = Hdf5.Open(context.Own(Content.Seekable(file.Open, context)()), context);
        return Hdf5.Guard(() => AnnData.TryRead(root, context) ?? Biom.TryRead(root, context) ?? CellRanger.TryRead(root, context))
            ?? throw Signatures.Unsupported(
                "an HDF5 file that is no h5ad, 10x or BIOM 2 file",
                "Save it as h5ad, or export the matrix as CSV or Parquet."
            );
    }

    private static void RefuseOptionsForTables(UploadOptions options)
    {
        (string Name, bool IsGiven)[] all =
        [
            ("layout", options.Layout is not null),
            ("delimiter", options.Delimiter is not null),
            ("decimal", options.Decimal is not null),
            ("matrixMissing", options.MatrixMissing.Count > 0),
            ("skip", options.Skip.Count > 0),
            ("featureColumn", options.FeatureColumn is not null),
            ("valueColumn", options.ValueColumn is not null),
        ];
        if (Array.Find(all, option => option.IsGiven).Name is { } name)
        {
            throw NotForThisFormat(name);
        }
    }

    public static RefusalException NotForThisFormat(string option) =>
        RefusalException.Invalid(
            "invalid-option",
            $"The option '{option}' is for tables, and this file's format settles it. Leave it out.",
            Remedy.Set("Leave it out.", option, (string?)null)
        );
}
