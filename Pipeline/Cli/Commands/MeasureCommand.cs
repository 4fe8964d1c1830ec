namespace CovFlow.Cli;

internal static class MeasureCommand
{
    public static Command Create(Streams streams)
    {
        var file = new Argument<string>("file")
        {
            Description = "A density contrast or a catalogue as .npy, FITS or HDF5, a catalogue as text, or HEALPix maps as FITS.",
            HelpName = "FILE",
        };
        var other = new Argument<string?>("other")
        {
            Description = "A second field or catalogue, to compare the first with.",
            HelpName = "OTHER",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var box = new Option<double[]>("--box")
        {
            Description = "The side of the periodic box in Mpc/h, or its three sides as X,Y,Z. Maps and surveys need none.",
            HelpName = "L",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = BoxOption.Parse,
        };
        var randoms =
            new Option<string>("--randoms") { Description = "The randoms of a survey, whose galaxies FILE holds.", HelpName = "FILE" };
        var campaign = new Option<string>("--campaign")
        {
            Description = "Measure a survey as this campaign measures its mocks. --set then changes the campaign's settings.",
            HelpName = "FILE",
        };
        var tracer = new Option<string>("--tracer") { Description = "The campaign's tracer whose randoms are used.", HelpName = "NAME" };
        var randomsColumns = new Option<string[]>("--randoms-column")
        {
            Description = "As --column, for the randoms, where theirs differ.",
            HelpName = "ROLE=COLUMN",
        };
        var mesh =
            new Option<int?>("--mesh") { Description = "Nodes along a mesh's longest side. Default: 256.", HelpName = "N" };
        var statistics = new Option<string[]>("--statistic")
        {
            Description = "What to measure. May be repeated. Default: the power spectrum, or survey_power with --randoms.",
            HelpName = "NAME",
        };
        var assignment = new Option<Assignment>("--assignment")
        {
            Description = "How objects are put on the mesh. Default: pcs.",
            HelpName = "ngp|cic|tsc|pcs",
        };
        var plain = new Option<bool>("--no-interlace") { Description = "Use one mesh, not two." };
        var particles = new Option<bool>("--no-shot-noise") { Description = "Subtract no shot noise, as for N-body particles." };
        var redshift = new Option<double?>("--redshift") { Description = "The redshift of a catalogue with velocities.", HelpName = "Z" };
        var omegaM = new Option<double?>("--omega-m") { Description = "Ωm today, for shifts and a survey's distances.", HelpName = "OM" };
        var still = new Option<bool>("--ignore-velocities")
        {
            Description = "Measure the positions as they are, as when they are in redshift space already.",
        };
        var columns = new Option<string[]>("--column")
        {
            Description = "A catalogue's x, y, z, weight or vz, by name or number, as in weight=WEIGHT_FKP. May be repeated. "
                + "A survey also has ra, dec, redshift, distance, weight_fkp and nz. For maps: a map, or mask=COLUMN.",
            HelpName = "[ROLE=]COLUMN",
        };
        var table = new Option<string>("--table") { Description = "A FITS extension, or an HDF5 group or dataset.", HelpName = "NAME" };
        var unit = new Option<string>("--unit") { Description = "The unit of a catalogue's positions, such as kpc/h.", HelpName = "UNIT" };
        var lmax = new Option<int?>("--lmax") { Description = "The highest ℓ of a map's spectrum.", HelpName = "L" };
        var width = new Option<int?>("--bin-width") { Description = "How many values of ℓ make a band. Default: 1.", HelpName = "N" };
        var counts =
            new Option<bool>("--counts") { Description = "The maps hold counts: take off their mean, shot noise and pixel window." };
        var mask = new Option<string>("--mask") { Description = "The HEALPix mask that the counts were seen through.", HelpName = "FILE" };
        var overrides = new Option<string[]>("--set")
        {
            Description = "A setting of the statistics, as in bins.width=0.01. May be repeated.",
            HelpName = "key=value",
        };
        var command = new Command("measure", "Apply the estimators to a field, catalogue or map of your own.")
        {
            file, other, box, mesh, statistics, assignment, plain, particles, redshift, omegaM, still, lmax, width, counts, mask, overrides,
            columns, table, unit, randoms, campaign, tracer, randomsColumns,
        };
        var resources = new ResourceOptions(command, "The folder for the measurements.", folderRequired: true);
        command.SetAction(parsed =>
        {
            RunOptions options = resources.Read(parsed);
            string[] changes = parsed.GetValue(overrides) ?? [];
            CampaignFile? source = parsed.GetValue(campaign) is { } path ? CampaignFile.Load(path, changes, dropsFits: true) : null;
            var request = new Measurement
            {
                File = parsed.GetRequiredValue(file),
                With = parsed.GetValue(other),
                Box = parsed.GetValue(box) is [var side] ? side : null,
                BoxSides = parsed.GetValue(box) is [_, _, _] sides ? sides : null,
                Randoms = parsed.GetValue(randoms),
                RandomsColumns = parsed.GetValue(randomsColumns) is [_, ..] roles ? roles : null,
                Campaign = source?.Settings,
                Tracer = parsed.GetValue(tracer),
                Statistics = parsed.GetValue(statistics) is [_, ..] names ? names : null,
                CataloguePower =
                    new() { Mesh = parsed.GetValue(mesh), Assignment = parsed.GetValue(assignment), Interlace = !parsed.GetValue(plain) },
                ShotNoise = !parsed.GetValue(particles),
                Redshift = parsed.GetValue(redshift),
                Cosmology = parsed.GetValue(omegaM) is { } matter ? new() { OmegaM = matter } : null,
                IgnoreVelocities = parsed.GetValue(still),
                Columns = parsed.GetValue(columns) is [_, ..] choices ? choices : null,
                Table = parsed.GetValue(table),
                Unit = parsed.GetValue(unit),
                AngularPower = new() { Lmax = parsed.GetValue(lmax), BinWidth = parsed.GetValue(width) ?? 1 },
                Counts = parsed.GetValue(counts),
                Mask = parsed.GetValue(mask),
            };
            MeasurementOutcome outcome = MeasurementSections.Override(request, source is null ? changes : []).Run(options);
            foreach (CampaignMessage message in outcome.Messages)
                streams.Tell(message);
            foreach (string name in outcome.Values.Keys)
                streams.Out.WriteLine(Wording.Printable(Path.GetFullPath(Path.Combine(options.Folder ?? "", name, "summary.txt"))));
            return ExitCode.Done;
        });
        return command;
    }
}
