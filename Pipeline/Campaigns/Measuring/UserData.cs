namespace CovFlow.Campaigns;

/// <summary>The step that puts a user's file where a campaign would have put its own field, objects or maps.</summary>
internal abstract class UserData : IStep, IDisposable
{
    private const int DefaultMesh = 256;

    /// <summary>What the statistics are made from.</summary>
    public abstract StatisticContext Context { get; }

    public virtual bool HasField => false;

    /// <summary>Whether the cosmology's h converts the file's lengths.</summary>
    public virtual bool UsesHubble => false;

    protected virtual IDisposable? OpenFile => null;

    public static UserData Open(Measurement request, List<CampaignMessage> messages)
    {
        string path = request.File;
        bool isField = FieldFile.IsField(path, request.Table);
        if (!isField && HealpixFile.IsFits(path) && request.Table is null && !FitsColumnFile.HoldsObjects(path))
            return new UserMaps(request, messages);
        if (request is not { Counts: false, Mask: null } || request.AngularPower != new AngularPowerSettings())
            throw new InputException($"{path} is not a HEALPix FITS map, so the options for maps do not apply to it.");
        if (isField)
            return new UserField(request, messages);
        var (sides, nodes) = MeasuredBox.Of(request);
        return new Catalogue(request, MeasuredBox.WithNodes(sides ?? throw MeasuredBox.Lack(request), nodes ?? DefaultMesh), messages);
    }

    public abstract void Reserve(WorkspacePlan plan);

    public abstract void Run(Realisation realisation);

    public void Dispose() => OpenFile?.Dispose();

    public static Tracer TracerOf(Measurement request) =>
        Tracer.Only with { Noise = request.ShotNoise ? NoiseModel.Poisson : NoiseModel.None };

    private sealed class Catalogue : UserData
    {
        public Catalogue(Measurement request, Box box, List<CampaignMessage> messages)
        {
            var context = StatisticContext.For(request.ToSettings(box.Shape.Longest, box.Sides.Longest), [TracerOf(request)]);
            context = context with { Shells = new(box), Mesh = context.Mesh with { Shells = new(box) } };
            var motion = new FileMotion(request, messages);
            Objects = FileObjects.Open(request, box.Sides, motion.IsWanted, messages);
            try
            {
                Context = context with { HubbleRate = motion.HubbleRateFor(Objects) };
            }
            catch
            {
                Objects.Dispose();
                throw;
            }
        }

        public override StatisticContext Context { get; }

        public override bool UsesHubble => Objects.UsesHubble;

        protected override IDisposable OpenFile => Objects;

        private FileObjects Objects { get; }

        public override void Reserve(WorkspacePlan plan) => plan.Make(Context.Tracer.Objects);

        public override void Run(Realisation realisation)
        {
            realisation.Set(Context.Tracer.Objects, Objects);
            realisation.SetCount(Context.Tracer, Objects.Count);
        }
    }
}
