using CovFlow.Campaigns.Inputs;

namespace CovFlow.Campaigns;

/// <summary>The steps that write whole fields, catalogues and maps. A new format is its writers and a line here.</summary>
internal sealed record KeptOutputs(IReadOnlyList<KeptFiles> Fields, IReadOnlyList<KeptFiles> Catalogues, IReadOnlyList<KeptFiles> Maps)
{
    private const string Preview = "preview";

    public static IReadOnlyList<string> Folders { get; } = ["fields", "catalogues", "maps", Preview];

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
        CountMaps? maps = blueprint.Universe.Sky?.Maps;
        return new(
            [.. Files("fields", extension, settings.Output.Fields, field), .. Files(
                Preview, "npy", maps is null ? 1 : 0, PreviewWriters.Slice)],
            Files("catalogues", extension, settings.Output.Catalogues, catalogue),
            maps is null
                ? []
                : [.. Files("maps", "fits", settings.Output.Maps, MapWriters.Fits(maps)), .. Files(
                    Preview, "npy", 1, PreviewWriters.Sky(maps))]);

        KeptFiles[] Files(string name, string ending, long count, RealisationWriter writer) =>
            count > 0 ? [new(Path.Combine(folder, name), ending, count, writer, facts)] : [];
    }

    /// <summary>Copies a shard's kept files that the merged folder lacks.</summary>
    public static void CopyMissing(string source, string destination)
    {
        foreach (string name in Folders.Where(name => Directory.Exists(Path.Combine(source, name))))
        {
            foreach (string file in Directory.EnumerateFiles(Path.Combine(source, name)).Where(file => Path.GetExtension(file) != ".tmp"))
            {
                string copy = Path.Combine(destination, name, Path.GetFileName(file));
                if (File.Exists(copy))
                    continue;
                using FileStream original = File.OpenRead(file);
                AtomicFile.Write(copy, original.CopyTo);
            }
        }
    }

    /// <summary>The picture of realisation 0, if the folder has it.</summary>
    public static double[,]? ReadPreview(string folder)
    {
        string path = Path.Combine(folder, Preview, "000000.npy");
        using NpyFile? file = File.Exists(path) ? NpyFile.Open(path) : null;
        if (file?.Shape is not [var width, var height])
            return null;
        double[,] values = new double[width, height];
        file.Read(0, System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref values[0, 0], values.Length));
        return values;
    }

    /// <summary>Whether a realisation must be made again, although it is recorded, because a file of it is wanted and absent.</summary>
    public bool IsMissing(long index) => Fields.Concat(Catalogues).Concat(Maps).Any(files => files.IsMissing(index));
}
