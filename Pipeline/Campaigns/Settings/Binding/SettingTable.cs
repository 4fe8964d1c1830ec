using System.Globalization;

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

    /// <summary>Whether it is an array of tables, whose names are 0, 1 and so on.</summary>
    public bool IsList { get; init; }

    public static string NameOf(int index) => index.ToString(CultureInfo.InvariantCulture);

    public SettingTable Append(SettingTable table)
    {
        Entries[NameOf(Entries.Count)] = new SettingNode(table, "{…}", table.Origin);
        return table;
    }

    /// <summary>Replaces the values that <paramref name="other"/> has, and keeps the rest of each section.</summary>
    public void Overlay(SettingTable other)
    {
        foreach ((string written, SettingNode node) in other.Entries)
        {
            string name = IsList ? NumberOf(written) : written;
            if (node.Value is SettingTable { IsList: false } changes && Entries.GetValueOrDefault(name)?.Value is SettingTable section)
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

    /// <summary>A table of a list may be picked by its own <c>name</c> key.</summary>
    private string NumberOf(string written)
    {
        if (Entries.ContainsKey(written))
            return written;
        foreach ((string number, SettingNode node) in Entries)
        {
            SettingNode? name = (node.Value as SettingTable)?.Entries.GetValueOrDefault("name");
            if (name is not null && (name.IsBare ? name.Text : name.Value as string) == written)
                return number;
        }
        return written;
    }
}
