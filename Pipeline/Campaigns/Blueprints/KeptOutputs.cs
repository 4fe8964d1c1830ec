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
        CatalogueRows rows = RowsOf(blueprint);
        var (extension, field, catalogue) = settings.Output.Format switch
        {
            OutputFormat.Hdf5 => ("hdf5", FieldWriters.Hdf5, CatalogueWriters.Hdf5(rows)),
            OutputFormat.Fits => ("fits", FieldWriters.Fits, CatalogueWriters.Fits(rows)),
            _ => ("npy", FieldWriters.Npy, CatalogueWriters.Npy(rows)),
        };
        (string, object)[] facts = [("CAMPAIGN", settings.Name ?? "CovFlow"), ("SEED", settings.Seed), ("BOX", settings.Grid.Box)];
        Product density = GridLease.Field(blueprint.Box), objects = rows.Tracer.Objects;
        KeptFiles[] fields = Files(density, KeptFolders.Fields, extension, settings.Output.Fields, field);
        KeptFiles[] catalogues = Files(objects, KeptFolders.Catalogues, extension, settings.Output.Catalogues, catalogue);
        if (blueprint.Mock.Geometry.Sky?.Maps is not { } counts)
            return new([.. fields, .. Files(density, KeptFolders.Preview, "npy", 1, PreviewWriters.Slice)], catalogues, []);

        long withoutRedshifts = rows.OnTheSky ? 0 : settings.Output.Catalogues;
        KeptFiles[] redshifts = Files(objects, KeptFolders.Redshifts, "npy", withoutRedshifts, CatalogueWriters.NpyRedshifts(rows));
        KeptFiles[] maps = Files(counts.Lease, KeptFolders.Maps, "fits", settings.Output.Maps, MapWriters.Fits(counts));
        KeptFiles[] preview = Files(counts.Lease, KeptFolders.Preview, "npy", 1, PreviewWriters.Sky(counts));
        return new(fields, [.. catalogues, .. redshifts], [.. maps, .. preview]);

        KeptFiles[] Files(Product source, string name, string ending, long count, RealisationWriter writer) =>
            count > 0 ? [new(source, Path.Combine(folder, name), ending, count, writer, facts)] : [];
    }

    /// <summary>Whether a realisation must be made again, although it is recorded, because a file of it is wanted and absent.</summary>
    public bool IsMissing(long index) => Fields.Concat(Catalogues).Concat(Maps).Any(files => files.IsMissing(index));
}
