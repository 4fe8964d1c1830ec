namespace CovFlow.Campaigns;

/// <summary>The steps that write whole fields, catalogues and maps. A new format is its writers and a line here.</summary>
internal sealed record KeptOutputs(IReadOnlyList<KeptFiles> Fields, IReadOnlyList<KeptFiles> Catalogues, IReadOnlyList<KeptFiles> Maps)
{
    public static KeptOutputs None { get; } = new([], [], []);

    public static CatalogueRows RowsOf(Blueprint blueprint) =>
        new(blueprint.Estimators.Context.Tracer,
            OnTheSky: blueprint.Mock.Geometry.Sky is not null && blueprint.Settings.Output.Format != OutputFormat.Npy,
            HasVelocities: blueprint.Settings.HasVelocities);

    public static KeptOutputs For(Blueprint blueprint, string? folder)
    {
        if (folder is null)
            return None;
        CampaignSettings settings = blueprint.Settings;
        OutputSettings output = settings.Output;
        var (extension, field, catalogue) = output.Format switch
        {
            OutputFormat.Hdf5 => ("hdf5", FieldWriters.Hdf5, CatalogueWriters.Hdf5),
            OutputFormat.Fits => ("fits", FieldWriters.Fits, CatalogueWriters.Fits),
            _ => ("npy", FieldWriters.Npy, (Func<CatalogueRows, RealisationWriter>)CatalogueWriters.Npy),
        };
        (string, object)[] facts = [("CAMPAIGN", settings.Name ?? "CovFlow"), ("SEED", settings.Seed), .. FactsOf(blueprint.Box)];
        Product density = GridLease.Field(blueprint.Box);
        IReadOnlyList<SkyMaps> skies = blueprint.Mock.Skies;
        List<KeptFiles> fields = [.. Files(density, KeptFolders.Fields, extension, output.Fields, field)], catalogues = [], maps = [];
        foreach (Tracer tracer in blueprint.Estimators.Context.Tracers)
        {
            CatalogueRows rows = RowsOf(blueprint) with { Tracer = tracer };
            catalogues.AddRange(Files(tracer.Objects, KeptFolders.Catalogues, extension, output.Catalogues, catalogue(rows), tracer));
            if (skies.Count == 0)
                continue;
            long withoutRedshifts = rows.OnTheSky ? 0 : output.Catalogues;
            catalogues.AddRange(Files(tracer.Objects, KeptFolders.Redshifts, "npy", withoutRedshifts, CatalogueWriters.NpyRedshifts(rows), tracer));
            CountMaps counts = skies[tracer.Index].Maps;
            maps.AddRange(Files(counts.Lease, KeptFolders.Maps, "fits", output.Maps, MapWriters.Fits(counts), tracer));
        }

        if (skies is [{ Maps: var first }, ..])
            maps.AddRange(Files(first.Lease, KeptFolders.Preview, "npy", 1, PreviewWriters.Sky(first)));
        else
            fields.AddRange(Files(density, KeptFolders.Preview, "npy", 1, PreviewWriters.Slice));
        return new(fields, catalogues, maps);

        // A file of one of the [[tracers]] has its name, as in 000003.LRG.npy.
        KeptFiles[] Files(Product source, string name, string ending, long count, RealisationWriter writer, Tracer? tracer = null)
        {
            if (count == 0)
                return [];
            return tracer is null || settings.Tracers is null
                ? [new(source, Path.Combine(folder, name), ending, count, writer, facts)]
                : [new(source, Path.Combine(folder, name), $"{tracer.Name}.{ending}", count, writer, [.. facts, ("TRACER", tracer.Name)])];
        }
    }

    private static (string, object)[] FactsOf(Box box) =>
        box.Sides.IsCube ? [("BOX", box.Sides.X)] : [("BOX_X", box.Sides.X), ("BOX_Y", box.Sides.Y), ("BOX_Z", box.Sides.Z)];

    /// <summary>Whether a realisation must be made again, although it is recorded, because a file of it is wanted and absent.</summary>
    public bool IsMissing(long index) => Fields.Concat(Catalogues).Concat(Maps).Any(files => files.IsMissing(index));
}
