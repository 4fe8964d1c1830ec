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
        if (HealpixFile.IsFits(path) && request.Table is null && !FitsColumnFile.HoldsObjects(path))
            return new Maps(request, messages);
        if (request is not { Counts: false, Mask: null } || request.AngularPower != new AngularPowerSettings())
            throw new InputException($"{path} is not a HEALPix FITS map, so the options for maps do not apply to it.");
        double box = request.Box is > 0 and < double.PositiveInfinity and var side
            ? side
            : throw new InputException($"Measuring {path} needs the side of its box, a positive length in Mpc/h. Give --box.");
        if (NpyFile.IsNpy(path) && !NpyRecordFile.IsStructured(path))
        {
            using var array = NpyFile.Open(path);
            if (array.Shape.Length == 3)
                return new Field(request, box, messages);
        }

        return new Catalogue(request, box, messages);
    }

    public abstract void Reserve(WorkspacePlan plan);

    public abstract void Run(Realisation realisation);

    public void Dispose() => OpenFile?.Dispose();

    private static Tracer TracerOf(Measurement request) =>
        Tracer.Only with { Noise = request.ShotNoise ? NoiseModel.Poisson : NoiseModel.None };

    private sealed class Field : UserData
    {
        private readonly FieldFile file;
        private readonly List<CampaignMessage> messages;

        public Field(Measurement request, double box, List<CampaignMessage> messages)
        {
            (file, this.messages) = (FieldFile.Open(request.File), messages);
            if (request.CataloguePower.Mesh is { } mesh && mesh != file.Shape.Longest)
                throw new InputException(
                    $"{file.Path} is a field of {file.Shape} nodes, which is measured on its own grid. Leave out the mesh of {mesh}.");
            CampaignSettings settings = request.ToSettings(file.Shape.Longest, box);
            if (!file.Shape.IsCube)
            {
                settings = settings with { Grid = new() { Shape = file.Shape.ToArray(), Cell = box / file.Shape.Longest } };
                messages.Add(CampaignMessage.Note($"{file.Path} has {file.Shape} cells. They are taken as cubes, and {box} Mpc/h as the longest side."));
            }

            Context = StatisticContext.For(settings, tracers: []);
        }

        public override StatisticContext Context { get; }

        public override bool HasField => true;

        protected override IDisposable OpenFile => file;

        public override void Reserve(WorkspacePlan plan) => plan.Use(GridLease.Field(Context.Shells.Box));

        public override void Run(Realisation realisation)
        {
            file.ReadInto(realisation.Field, realisation.Team);
            var (mean, moments) = OnePoint.Measure(realisation.Field, realisation.Team);
            if (mean > 0.5 || mean * mean > moments.Variance)
                messages.Add(CampaignMessage.Warning(
                    $"{file.Path} has a mean of {mean:G4}. It is measured as it is; a density contrast ρ/ρ̄ − 1 has a mean of 0."));
        }
    }

    private sealed class Catalogue : UserData
    {
        public Catalogue(Measurement request, double box, List<CampaignMessage> messages)
        {
            var context = StatisticContext.For(request.ToSettings(request.CataloguePower.Mesh ?? DefaultMesh, box), [TracerOf(request)]);
            var motion = new FileMotion(request, messages);
            Objects = FileObjects.Open(request, box, motion.IsWanted, messages);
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

    private sealed class Maps : UserData
    {
        private readonly HealpixFile file;
        private readonly SkyMaps sky;

        public Maps(Measurement request, List<CampaignMessage> messages)
        {
            CampaignSettings settings = request.ToSettings(8, 1);
            file = HealpixFile.Read(request.File, SkyMaps.MostMaps, messages);
            if (request.Counts && file.Maps.SelectMany(map => map)
                .FirstOrDefault(count => !double.IsInteger(count) || count is < 0 or > int.MaxValue) is not 0 and var bad)
                throw new InputException(FormattableString.Invariant($"{request.File} has a pixel of {bad}, which is not a count."));
            if (request is { Mask: not null, Counts: false })
                throw new InputException("A mask applies only to maps of counts. Add --counts, or multiply the map by the mask yourself.");
            int nside = file.Grid.Nside;
            int usualLmax = request.Counts ? 2 * nside : (3 * nside) - 1;
            var resolution = new MapResolution(nside, request.AngularPower.Lmax ?? usualLmax, request.AngularPower.BinWidth);
            double[] columnEdges = [.. Enumerable.Range(0, file.Maps.Length + 1).Select(column => (double)column)];
            SkyMask? mask = request.Mask is null ? null : HealpixFile.ReadMask(request.Mask, messages);
            sky = SkyMaps.For(resolution, columnEdges, usualLmax, mask) with { Raw = request.Counts ? null : file.Maps };
            Context = StatisticContext.For(settings, tracers: []) with { Sky = sky };
        }

        public override StatisticContext Context { get; }

        public override void Reserve(WorkspacePlan plan) => sky.Maps.Reserve(plan);

        public override void Run(Realisation realisation)
        {
            foreach (var (bin, map) in sky.Raw is null ? file.Maps.Index() : [])
                System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<double, int>(map, sky.Maps.Counts(realisation, bin));
        }
    }
}
