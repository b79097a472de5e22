using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Domain;
using RobustScreening.Domain.Access;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Files;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>One dataset that no database holds, for a command that will not keep it. Its blocks are in a scratch file.</summary>
internal sealed class HeldDataset : DatasetContent, IDisposable
{
    private readonly Spool spool;
    private readonly List<(NamedBlock Named, Spool.Piece Cells)> blocks = [];
    private readonly string[]? sampleIds;
    private readonly IReadOnlyList<Variable> variables;
    private readonly int[] starts;
    private readonly DatasetProfile profile;

    private HeldDataset(Dataset dataset, SampleTable table, Spool spool, IMemoryCache cache)
        : base(cache)
    {
        Dataset = dataset;
        this.spool = spool;
        sampleIds = table.SampleIds?.ToArray();
        variables = table.Variables;
        var profiler = new Profiler(new FeatureSet(dataset.Features, dataset.Samples));
        dataset.StoredBytes = NewDataset.BytesOfVariables(table);
        foreach (var block in NewDataset.BlocksOf(dataset, table, profiler))
        {
            blocks.Add((new NamedBlock(block.First, block.Names, block.Annotations), spool.Add(block.Cells)));
            dataset.StoredBytes += NewDataset.BytesOf(block);
        }

        starts = [.. blocks.Select(block => block.Named.First)];
        profile = DatasetProfile.Of(dataset.Id, profiler.Profile);
    }

    public Dataset Dataset { get; }

    public static HeldDataset Read(
        UploadedFiles files,
        UploadOptions options,
        Limits limits,
        IMemoryCache cache,
        CancellationToken cancellation
    )
    {
        using var context = new ReadContext(options, limits, cancellation);
        var (table, reading) = Intake.Read(files, context);
        var dataset = NewDataset.Of(
            ApiKey.DefaultWorkspace,
            NewDataset.NameOf(files),
            files,
            table,
            reading,
            fingerprint: "",
            context.Warnings,
            TimeProvider.System.Now()
        );
        var spool = new Spool();
        try
        {
            return new HeldDataset(dataset, table, spool, cache);
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public override Task<string[]?> SampleIdsAsync(Dataset dataset, CancellationToken cancellation) => Task.FromResult(sampleIds);

    public override Task<List<string>> VariableNamesAsync(Dataset dataset, CancellationToken cancellation) =>
        Task.FromResult(variables.Select(variable => variable.Name).ToList());

    public override Task<List<Variable>> VariablesAsync(Dataset dataset, int[] positions, CancellationToken cancellation) =>
        Task.FromResult(positions.Select(position => variables[position]).ToList());

    public override Task<Func<IFeatureSource>> SourcesAsync(Dataset dataset, CancellationToken cancellation) =>
        Task.FromResult<Func<IFeatureSource>>(() => new Source(this));

    public override IAsyncEnumerable<NamedBlock> NamesAsync(Dataset dataset, int from, CancellationToken cancellation) =>
        blocks.Skip(BlockSource.PlaceOf(starts, from)).Select(block => block.Named).ToAsyncEnumerable();

    public override Task<NamedBlock> BlockNamesAsync(Dataset dataset, int index, CancellationToken cancellation) =>
        Task.FromResult(NamedAt(index));

    public override Task<ILookup<string, int>> FeaturesNamedAsync(
        Dataset dataset,
        IReadOnlyCollection<string> names,
        CancellationToken cancellation
    )
    {
        // By the index's own hash, so that letter case counts here as it does there.
        var hashes = names.Select(NameIndex.Hash).ToHashSet();
        string[] all = [.. blocks.SelectMany(block => block.Named.Names)];
        var found = Enumerable.Range(0, all.Length).Where(index => hashes.Contains(NameIndex.Hash(all[index])));
        return Task.FromResult(found.ToLookup(index => all[index]));
    }

    public override Task<DatasetProfile?> ProfileAsync(Dataset dataset, CancellationToken cancellation) =>
        Task.FromResult<DatasetProfile?>(profile);

    public void Dispose() => spool.Dispose();

    private NamedBlock NamedAt(int index) => blocks[BlockSource.PlaceOf(starts, index)].Named;

    private sealed class Source(HeldDataset held) : IFeatureSource
    {
        private PackedBlock? current;
        private NamedBlock? named;

        public FeatureBlock BlockOf(int index)
        {
            if (named is null || index < named.First || index >= named.First + named.Names.Length)
            {
                (named, var cells) = held.blocks[BlockSource.PlaceOf(held.starts, index)];
                current = new PackedBlock(held.spool.Read(cells), named.First, held.Dataset.Samples);
            }

            return current!;
        }

        public string Describe(int index) => Wording.Quote(held.NamedAt(index).Names[index - held.NamedAt(index).First]);

        public void Dispose() { }
    }
}
