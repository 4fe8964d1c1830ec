namespace CovFlow.Campaigns;

/// <summary>Where a value was written, such as "box.toml:7", and the folder that its relative paths start from.</summary>
internal sealed record SettingOrigin(string Place, string Folder);

/// <summary>A value as written, before it meets its property.</summary>
/// <param name="Value">A bool, long, double, string, array of nodes or <see cref="SettingTable"/>; null if none of these.</param>
/// <param name="Text">The value as it was typed.</param>
/// <param name="IsBare">Given on the command line without quotes, so that the property's type decides what it means.</param>
internal sealed record SettingNode(object? Value, string Text, SettingOrigin Origin, bool IsBare = false);

/// <summary>The keys of one section as written, in order.</summary>
internal sealed class SettingTable(SettingOrigin origin)
{
    public SettingOrigin Origin { get; } = origin;

    public OrderedDictionary<string, SettingNode> Entries { get; } = [];

    /// <summary>Replaces the values that <paramref name="other"/> has, and keeps the rest of each section.</summary>
    public void Overlay(SettingTable other)
    {
        foreach ((string name, SettingNode node) in other.Entries)
        {
            if (node.Value is SettingTable changes && Entries.GetValueOrDefault(name)?.Value is SettingTable section)
                section.Overlay(changes);
            else
                Entries[name] = node;
        }
    }

    /// <summary>The origin of a dotted key, or of the innermost section of it that was written.</summary>
    public SettingOrigin NearestOrigin(string key)
    {
        string[] names = key.Split('.', 2);
        if (!Entries.TryGetValue(names[0], out SettingNode? node))
            return Origin;
        return names.Length == 2 && node.Value is SettingTable section ? section.NearestOrigin(names[1]) : node.Origin;
    }
}
