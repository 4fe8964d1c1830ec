namespace CovFlow.Campaigns;

/// <summary>The steps that write whole fields, catalogues and maps. A new format is its writers and a line here.</summary>
internal sealed record KeptOutputs(IReadOnlyList<KeptFiles> Fields, IReadOnlyList<KeptFiles> Catalogues, IReadOnlyList<KeptFiles> Maps)
{
    public static KeptOutputs None { get; } = new([], [], []);

    public static CatalogueRows RowsOf(Blueprint blueprint, Tracer? tracer = null)
    {
        tracer ??= blueprint.Estimators.Context.Tracer;
        bool isOnTheSky = blueprint.Mock.Geometry.Sky is not null && blueprint.Settings.Output.Format != OutputFormat.Npy;
        return new(tracer, isOnTheSky, blueprint.Settings.HasVelocities, isOnTheSky ? DensityOf(blueprint, tracer) : null);
    }

    /// <summary>Null if the campaign keeps no randoms.</summary>
    public static RandomsRows? RandomsOf(Blueprint blueprint, Tracer tracer)
    {
        OutputSettings output = blueprint.Settings.Output;

        // A .npy file has no header to say that n̄ has the mask in it, so the column takes DESI's name for that.
        return output.Randoms > 0 && DensityOf(blueprint, tracer) is { } density
            ? new(tracer, density, output.Randoms, output.Format == OutputFormat.Npy ? "NX" : "NZ")
            : null;
    }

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
            _ => ("npy", FieldWriters.Npy, (Func<ITableRows, RealisationWriter>)CatalogueWriters.Npy),
        };
        (string, object)[] facts = [("CAMPAIGN", settings.Name ?? "CovFlow"), ("SEED", settings.Seed), .. FactsOf(blueprint.Box)];
        Product density = GridLease.Field(blueprint.Box);
        IReadOnlyList<SkyMaps> skies = blueprint.Mock.Skies;
        List<KeptFiles> fields = [.. Files(density, KeptFolders.Fields, extension, output.Fields, field)], catalogues = [], maps = [];
        foreach (Tracer tracer in blueprint.Estimators.Context.Tracers)
        {
            CatalogueRows rows = RowsOf(blueprint, tracer);
            RealisationWriter objects = rows.Density is null ? catalogue(rows) : WithMaskFact(catalogue(rows));
            catalogues.AddRange(Files(tracer.Objects, KeptFolders.Catalogues, extension, output.Catalogues, objects, tracer));
            if (RandomsOf(blueprint, tracer) is { } randoms)
            {
                RealisationWriter writer = output.Format == OutputFormat.Npy ? CatalogueWriters.NpyRecords(randoms) : catalogue(randoms);
                catalogues.AddRange(Files(tracer.Objects, KeptFolders.Catalogues, extension, 1, WithMaskFact(writer), tracer, "randoms"));
            }

            if (skies.Count == 0)
                continue;
            long withoutRedshifts = rows.OnTheSky ? 0 : output.Catalogues;
            RealisationWriter redshifts = CatalogueWriters.NpyRedshifts(rows);
            catalogues.AddRange(Files(tracer.Objects, KeptFolders.Redshifts, "npy", withoutRedshifts, redshifts, tracer));
            CountMaps counts = skies[tracer.Index].Maps;
            maps.AddRange(Files(counts.Lease, KeptFolders.Maps, "fits", output.Maps, MapWriters.Fits(counts), tracer));
        }

        if (skies is [{ Maps: var first }, ..])
        {
            maps.AddRange(Files(first.Lease, KeptFolders.Preview, "npy", 1, PreviewWriters.Sky(first)));
            maps.Add(SurveyPicture.KeptIn(folder, first.Lease, blueprint.Estimators.Context));
        }
        else
        {
            fields.AddRange(Files(density, KeptFolders.Preview, "npy", 1, PreviewWriters.Slice));
        }

        return new(fields, catalogues, maps);

        // A file of one of the [[tracers]] has its name, as in 000003.LRG.npy.
        KeptFiles[] Files(
            Product source, string name, string ending, long count, RealisationWriter writer, Tracer? tracer = null, string? stem = null)
        {
            if (count == 0)
                return [];
            string place = Path.Combine(folder, name);
            return tracer is null || settings.Tracers is null
                ? [new(source, place, ending, count, writer, facts) { Name = stem }]
                : [new(source, place, $"{tracer.Name}.{ending}", count, writer, [.. facts, ("TRACER", tracer.Name)]) { Name = stem }];
        }
    }

    /// <summary>Null unless the catalogues of a campaign that measures survey_power are kept.</summary>
    private static SurveyDensity? DensityOf(Blueprint blueprint, Tracer tracer) =>
        blueprint.Settings.Output.Catalogues > 0 && blueprint.StatisticNames.Contains(SurveyPower.Key)
            ? new(blueprint.Estimators.Context.Cones[tracer.Index].Survey, blueprint.Settings.SurveyPower.PFkp)
            : null;

    private static RealisationWriter WithMaskFact(RealisationWriter writer) =>
        (realisation, path, facts) => writer(realisation, path, [.. facts, SurveyColumns.MaskFact]);

    private static (string, object)[] FactsOf(Box box) =>
        box.Sides.IsCube ? [("BOX", box.Sides.X)] : [("BOX_X", box.Sides.X), ("BOX_Y", box.Sides.Y), ("BOX_Z", box.Sides.Z)];

    /// <summary>Whether a realisation must be made again, although it is recorded, because a file of it is wanted and absent.</summary>
    public bool IsMissing(long index) => Fields.Concat(Catalogues).Concat(Maps).Any(files => files.IsMissing(index));
}
