namespace CovFlow.Campaigns;

/// <summary>The steps that write whole fields, catalogues and maps. A new format is its writers and a line here.</summary>
internal sealed record KeptOutputs(IReadOnlyList<KeptFiles> Fields, IReadOnlyList<KeptFiles> Catalogues, IReadOnlyList<KeptFiles> Maps)
{
    public static KeptOutputs None { get; } = new([], [], []);

    public static CatalogueRows RowsOf(Blueprint blueprint) =>
        new(OnTheSky: blueprint.Universe.Sky is not null && blueprint.Settings.Output.Format != OutputFormat.Npy,
            HasVelocities: blueprint.Settings.Velocities is not null);

    public static KeptOutputs For(Blueprint blueprint, string? folder)
    {
        if (folder is null)
            return None;
        CampaignSettings settings = blueprint.Settings;
        var (extension, field, catalogue) = settings.Output.Format switch
        {
            OutputFormat.Hdf5 => ("hdf5", FieldWriters.Hdf5, CatalogueWriters.Hdf5(RowsOf(blueprint))),
            OutputFormat.Fits => ("fits", FieldWriters.Fits, CatalogueWriters.Fits(RowsOf(blueprint))),
            _ => ("npy", FieldWriters.Npy, CatalogueWriters.Npy(RowsOf(blueprint))),
        };
        (string, object)[] facts = [("CAMPAIGN", settings.Name ?? "CovFlow"), ("SEED", settings.Seed), ("BOX", settings.Grid.Box)];
        KeptFiles[] fields = Files(KeptFolders.Fields, extension, settings.Output.Fields, field);
        KeptFiles[] catalogues = Files(KeptFolders.Catalogues, extension, settings.Output.Catalogues, catalogue);
        if (blueprint.Universe.Sky?.Maps is not { } counts)
            return new([.. fields, .. Files(KeptFolders.Preview, "npy", 1, PreviewWriters.Slice)], catalogues, []);
        KeptFiles[] maps = Files(KeptFolders.Maps, "fits", settings.Output.Maps, MapWriters.Fits(counts));
        return new(fields, catalogues, [.. maps, .. Files(KeptFolders.Preview, "npy", 1, PreviewWriters.Sky(counts))]);

        KeptFiles[] Files(string name, string ending, long count, RealisationWriter writer) =>
            count > 0 ? [new(Path.Combine(folder, name), ending, count, writer, facts)] : [];
    }

    /// <summary>Whether a realisation must be made again, although it is recorded, because a file of it is wanted and absent.</summary>
    public bool IsMissing(long index) => Fields.Concat(Catalogues).Concat(Maps).Any(files => files.IsMissing(index));
}
