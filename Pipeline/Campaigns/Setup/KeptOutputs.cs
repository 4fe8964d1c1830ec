namespace CovFlow.Campaigns;

/// <summary>The steps that write whole fields and catalogues.</summary>
internal sealed record KeptOutputs(IReadOnlyList<KeptFiles> Fields, IReadOnlyList<KeptFiles> Catalogues)
{
    public static KeptOutputs None { get; } = new([], []);

    public static KeptOutputs For(Blueprint blueprint, string? folder)
    {
        OutputSettings output = blueprint.Settings.Output;
        if (folder is null)
            return None;
        return new(
            output.Fields > 0 ? [new NpyFields(Path.Combine(folder, "fields"), output.Fields)] : [],
            output.Catalogues > 0 ? [new NpyCatalogues(Path.Combine(folder, "catalogues"), output.Catalogues)] : []);
    }

    /// <summary>Whether a realisation must be made again, although it is recorded, because a file of it is wanted and absent.</summary>
    public bool IsMissing(long index) => Fields.Concat(Catalogues).Any(files => files.IsMissing(index));
}
