namespace CovFlow.Campaigns;

/// <summary>Turns <c>[[tracers]]</c> into what the rest of the parts know already.</summary>
internal static class TracerInput
{
    public static Tracer TracerOf(CampaignSettings settings, int index) =>
        settings.Tracers is { } tracers ? new(index, tracers[index].NameAt(index)) : Tracer.Only;

    /// <summary>Does some reading for a tracer. What is new in the messages of any but the first gets its name.</summary>
    public static T OnBehalfOf<T>(CampaignSettings settings, int index, List<CampaignMessage> messages, Func<List<CampaignMessage>, T> read)
    {
        if (index == 0)
            return read(messages);

        List<CampaignMessage> said = [];
        T result = read(said);
        string name = TracerOf(settings, index).Name;
        messages.AddRange([.. said.Except(messages).Select(message => message with { Text = $"{name}: {message.Text}" })]);
        return result;
    }

    /// <summary>The campaign of transformed fields that has one of the tracers as its <c>[catalogue]</c>.</summary>
    public static CampaignSettings AsCatalogue(CampaignSettings settings, int index)
    {
        if (settings is not { Lagrangian: null, Tracers: { } tracers })
            return settings;
        TracerSettings tracer = tracers[index];
        return settings with
        {
            Catalogue = new() { Density = tracer.Density, Interpolation = tracer.Interpolation },
            Spectrum = settings.Spectrum with { Bias = settings.Spectrum.Bias * (tracer.Bias ?? 1) },
            LightCone = settings.LightCone is not { } cone ? null : cone with
            {
                Nz = tracer.Nz ?? (tracer.Randoms is null ? cone.Nz : null),
                NzColumn = tracer.NzColumn ?? (tracer.Nz is null ? cone.NzColumn : null),
                BzColumn = tracer.BzColumn ?? (tracer.Bz is null ? cone.BzColumn : null),
                MaskColumn = tracer.MaskColumn ?? (tracer.Mask is null ? cone.MaskColumn : null),
                NzUnits = tracer.NzUnits ?? cone.NzUnits,
                Bz = tracer.Bz ?? cone.Bz,
                PhotoZ = tracer.PhotoZ ?? cone.PhotoZ,
                Mask = tracer.Mask ?? (tracer.Randoms is null ? cone.Mask : null),
                Randoms = tracer.Randoms ?? cone.Randoms,
            },
        };
    }
}
