namespace CovFlow.Campaigns;

/// <summary>Reads the survey of each of a cone's tracers, and places them all in the box.</summary>
internal sealed class ConeInput
{
    /// <summary>Velocities carry few objects further than this many Mpc/h for each km/s of their rms.</summary>
    private const double MarginForSpeed = 0.08;

    /// <summary>Maps that no statistic reads are only for the report's picture, unless they are given an nside.</summary>
    private const int PictureLmax = 64;

    private readonly CampaignSettings campaign;
    private readonly List<Survey> surveys = [];

    public ConeInput(CampaignSettings campaign, LightConeSettings cone, List<CampaignMessage> messages)
    {
        this.campaign = campaign;
        for (int index = 0; index < (campaign.Tracers?.Count ?? 1); index++)
        {
            CampaignSettings own = SettingsOf(index);
            surveys.Add(TracerInput.OnBehalfOf(campaign, index, messages, said => SurveyInput.Read(own, own.LightCone!, said)));
        }

        if (cone.Observer is [var x, var y, var z])
            View = new(campaign.Grid.ToModel(), new(x, y, z));
        else if (campaign.Grid.IsCellAlone)
            View = ConePlacement.Padded(campaign.Grid.Cell!.Value, surveys, Padding);
        else
            View = ConePlacement.In(campaign.Grid.ToModel(), surveys, messages);

        if (campaign.Grid.IsCellAlone || !View.IsCentred)
        {
            FormattableString observer = $"({View.Observer.X:G6}, {View.Observer.Y:G6}, {View.Observer.Z:G6})";
            var (shape, sides) = View.Box;
            messages.Add(CampaignMessage.Note($"The box has {shape} cells in {sides} Mpc/h, with the observer at {observer}."));
        }
    }

    public Viewpoint View { get; }

    public IReadOnlyList<Survey> Surveys => surveys;

    /// <summary>The campaign with the box and the observer that were chosen.</summary>
    public CampaignSettings Resolved => campaign with
    {
        Grid = campaign.Grid.IsCellAlone ? campaign.Grid with { Shape = View.Box.Shape.ToArray() } : campaign.Grid,
        LightCone = campaign.LightCone! with { Observer = View.IsCentred ? null : View.Observer.ToArray() },
    };

    private double Padding
    {
        get
        {
            double dispersion = campaign.Tracers?.Max(tracer => tracer.Dispersion) ?? 0;
            return Math.Max(Viewpoint.UsualPadding, 2 * MarginForSpeed * double.Hypot(dispersion, campaign.Velocities?.Rms ?? 0));
        }
    }

    /// <summary>The <c>[light_cone]</c> section with a tracer's own keys.</summary>
    public LightConeSettings SectionOf(int index) => SettingsOf(index).LightCone!;

    public double EffectiveRedshift(int index) => surveys[index].EffectiveRedshift(campaign.SurveyPower.PFkp);

    public LightCone Create(int index, Tracer tracer)
    {
        Survey survey = surveys[index];
        LightConeSettings cone = SectionOf(index);
        IReadOnlyList<double> edges = campaign.AngularPower.ZEdges ?? [cone.ZMin, cone.ZMax];
        IReadOnlyList<string> statistics = campaign.Statistics ?? [StatisticContext.UsualOnTheSky(campaign)];
        bool isOnlyPictured = statistics.Contains(SurveyPower.Key) && !statistics.Contains(AngularPower.Key);
        int usualLmax = (int)Math.Min(LightCone.NyquistEll(View.Box, survey), isOnlyPictured ? PictureLmax : int.MaxValue);
        var sky = SkyMaps.For(campaign.AngularPower.ToModel(), edges, usualLmax, survey.Mask, tracer);
        string densityKey = (campaign.Tracers?[index], cone.Nz) switch
        {
            (null, null) when cone.Randoms is not null && campaign.Catalogue?.Density is null => "light_cone.randoms",
            (null, null) => "catalogue.density",
            (_, null) => TracerRules.KeyOf(index, "density"),
            ({ Nz: not null }, _) => TracerRules.KeyOf(index, "nz"),
            _ => "light_cone.nz",
        };
        return new LightCone(View, survey, sky, densityKey, mayMissBins: surveys.Count > 1)
        {
            AllowsForAMask = surveys.Any(each => each.Mask is not null),
        };
    }

    /// <summary>A campaign that has the tracer as its <c>[catalogue]</c>.</summary>
    /// <remarks>Particles that no n(z) thins have the lattice's density.</remarks>
    private CampaignSettings SettingsOf(int index)
    {
        if (campaign is not { Lagrangian: not null, Tracers: null, LightCone: { Nz: null, Randoms: null } })
            return TracerInput.AsCatalogue(campaign with { Lagrangian = null }, index);

        double cell = campaign.Grid.Cell ?? campaign.Grid.ToModel().Spacing;
        return campaign with { Catalogue = new() { Density = 1 / (cell * cell * cell) } };
    }
}
