namespace CovFlow.Campaigns;

/// <summary>The settings of a campaign file, and the place where each was written.</summary>
internal sealed class CampaignFile
{
    private const int MaxCharacters = 1 << 20;

    private readonly SettingTable root;

    private CampaignFile(SettingTable root, bool dropsFits)
    {
        this.root = root;
        try
        {
            var written = SettingsBinder.Bind<CampaignSettings>(root);
            Settings = dropsFits ? WithoutFits(written) : written;
            SettingsValidator.Validate(Settings);
        }
        catch (InputException error) when (error.Setting is not null)
        {
            throw Locate(error);
        }
    }

    /// <summary>The settings, each within its own range. Paths are absolute.</summary>
    public CampaignSettings Settings { get; }

    /// <summary>Reads a TOML file, then applies overrides such as <c>grid.size=128</c> in order.</summary>
    /// <remarks><paramref name="dropsFits"/> leaves out the fits, whose files may not have been measured yet.</remarks>
    /// <exception cref="InputException">The file or an override is wrong.</exception>
    public static CampaignFile Load(string path, IReadOnlyList<string> overrides, string? inputFolder = null, bool dropsFits = false)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(overrides);
        SettingTable root = TomlReader.ReadDocument(ReadText(path), path, inputFolder);
        foreach (string assignment in overrides)
            root.Overlay(TomlReader.ReadOverride(assignment));
        return new CampaignFile(root, dropsFits);
    }

    public static CampaignSettings WithoutFits(CampaignSettings settings) => settings with
    {
        Tracers = settings.Tracers?.Select(tracer => tracer with { Fit = null, FitKMax = null, FitWindow = null }).ToArray(),
    };

    /// <summary>Starts the message with the place of the setting at fault, or else of its section, or else with the file.</summary>
    public InputException Locate(InputException e)
    {
        ArgumentNullException.ThrowIfNull(e);
        if (e.Setting is null)
            return e;
        string prefix = root.NearestOrigin(e.Setting).Place + ": ";
        return e.Message.StartsWith(prefix, StringComparison.Ordinal) ? e : new(prefix + e.Message, e) { Setting = e.Setting };
    }

    private static string ReadText(string path)
    {
        using TextReader reader = TextDecoder.Open(path);
        char[] text = new char[MaxCharacters + 1];
        int length = reader.ReadBlock(text);
        if (length > MaxCharacters)
            throw new InputException($"{path}: the file is too long for a campaign file (up to {MaxCharacters} characters).");
        return new string(text, 0, length);
    }
}
