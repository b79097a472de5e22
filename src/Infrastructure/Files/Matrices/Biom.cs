using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>BIOM 2: observations by samples, stored both ways.</summary>
internal static class Biom
{
    public static Matrix? TryRead(Hdf5 root, ReadContext context)
    {
        if (root.Find("observation") is not { } observations || root.Find("sample") is not { } samples)
        {
            return null;
        }

        MatrixFormats.CheckShape(samples["ids"].Length, observations["ids"].Length, context);
        var ids = samples["ids"].Texts((int)samples["ids"].Length);
        var names = observations["ids"].Texts((int)observations["ids"].Length);
        var matrix = new SparseMatrix(ids.Length, names.Length, context);
        Hdf5Matrices.ReadCompressed(observations["matrix"], names.Length, ids.Length, (feature, sample, value) =>
            matrix.Add(feature, sample, value)
        );

        // Its samples' metadata are text, numbers too.
        var reader = new VariableReader(context);
        var table = new SampleTable(ids.Length, ids, names, matrix.Blocks())
        {
            Annotations = [.. Metadata(observations, names.Length).Take(Annotation.Most)],
            Variables = [.. Metadata(samples, ids.Length).Select(column => reader.Read(column.Name, column.Texts))],
        };
        return new Matrix("biom", Layout.SamplesInColumns, table);
    }

    /// <summary>A taxonomy has a column for each rank.</summary>
    private static IEnumerable<Annotation> Metadata(Hdf5 axis, int count)
    {
        var metadata = axis.Find("metadata");
        foreach (var name in metadata?.Children ?? [])
        {
            var column = metadata![name];
            var ranks = column.Shape is [_, > 0 and <= 100 and var width] ? (int)width : 1;
            var cells = column.Length == 0 ? null : column.Texts(checked(count * ranks));
            if (cells is not null)
            {
                yield return new Annotation(
                    name,
                    [.. cells.Chunk(ranks).Select(lineage => string.Join("; ", lineage.Where(rank => rank != "")))]
                );
            }
        }
    }
}
