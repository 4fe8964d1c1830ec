namespace CovFlow.Campaigns;

/// <summary>The dotted keys and whole sections that a campaign cannot use, which play no part in its identity.</summary>
internal sealed class UnusedKeys(IEnumerable<string> keys)
{
    private const string Note = "unused";

    private readonly SortedSet<string> keys = new(keys, StringComparer.Ordinal);

    /// <summary>Those that any of the headers names.</summary>
    public static UnusedKeys Of(IEnumerable<LedgerHeader> headers) =>
        new(headers.SelectMany(header => header.Notes.GetValueOrDefault(Note, "").Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    public bool Covers(string key) => keys.Any(unused => IsWithin(key, unused));

    /// <summary>The header as it would be if none of these were set, with a note that names them.</summary>
    public LedgerHeader ApplyTo(LedgerHeader header)
    {
        if (keys.Count == 0)
            return header;
        var physics = header.Physics.Where(entry => Revisions.IsKey(entry.Key) || !Covers(entry.Key)).ToDictionary();

        // An optional section still counts by its presence when its only keys were unused: see FlatSettings.Of.
        foreach (string section in header.Physics.Keys.Where(Covers).SelectMany(OptionalSectionsAround))
        {
            if (!Covers(section) && !physics.Keys.Any(key => IsWithin(key, section)))
                physics[section] = "{}";
        }

        var notes = new Dictionary<string, string>(header.Notes) { [Note] = string.Join(' ', keys) };
        return header with { Physics = physics, Notes = notes };
    }

    private static bool IsWithin(string key, string section) => key == section || key.StartsWith($"{section}.", StringComparison.Ordinal);

    /// <summary>The innermost comes first.</summary>
    private static Stack<string> OptionalSectionsAround(string key)
    {
        Stack<string> optional = [];
        Type type = typeof(CampaignSettings);
        string section = "";
        foreach (string name in key.Split('.').SkipLast(1))
        {
            if (SettingProperty.Of(type).FirstOrDefault(each => each.Name == name) is not { } property)
                break;
            type = property.Type;
            section = SettingProperty.KeyOf(section, name);
            if (property.IsNullable)
                optional.Push(section);
        }

        return optional;
    }
}
