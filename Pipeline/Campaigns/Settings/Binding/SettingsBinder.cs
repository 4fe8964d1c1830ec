using System.Globalization;

namespace CovFlow.Campaigns;

/// <summary>Fills settings records from what was written. It checks names and types; ranges are the validator's.</summary>
internal static class SettingsBinder
{
    private const double LargestExactInteger = 1L << 53;

    public static T Bind<T>(SettingTable root) => (T)BindSection(typeof(T), root, "", typeof(T));

    private static object BindSection(Type type, SettingTable table, string sectionKey, Type rootType)
    {
        object section = Activator.CreateInstance(type)!;
        IReadOnlyList<SettingProperty> properties = SettingProperty.Of(type);
        foreach ((string name, SettingNode node) in table.Entries)
        {
            string key = SettingProperty.KeyOf(sectionKey, name);
            SettingProperty property = properties.FirstOrDefault(candidate => candidate.Name == name)
                ?? throw Fault(key, UnknownKey.Describe(rootType, sectionKey, name, node.Value is SettingTable));
            property.SetValue(section, property switch
            {
                { IsSection: true } => BindSection(property.Type, TableOf(property, node, key), key, rootType),
                { IsListOfSections: true } => BindSections(property.ElementType!, node, key, rootType),
                _ => BindValue(property, node, key),
            });
        }

        if (properties.FirstOrDefault(property => property.IsRequired && !table.Entries.ContainsKey(property.Name)) is { } missing)
            throw Missing(missing, sectionKey);
        return section;
    }

    private static Array BindSections(Type type, SettingNode node, string key, Type rootType)
    {
        if (node.Value is not SettingTable { Entries.Count: > 0 } list)
            throw Fault(key, $"{key} must be one or more tables. Head each with [[{key}]], in double brackets.");
        var sections = Array.CreateInstance(type, list.Entries.Count);
        foreach ((int index, (string name, SettingNode item)) in list.Entries.Index())
        {
            string itemKey = SettingProperty.KeyOf(key, name), typed = Excerpt.Of(name);
            if (!list.IsList && item.Value is not SettingTable && item.Origin.Place != list.Origin.Place)
                throw Fault(key, $"[{key}] is one of a list of tables. Head each with [[{key}]], in double brackets.");
            if (item.Value is not SettingTable table)
                throw Fault(itemKey, $"{Excerpt.Of(itemKey)} must say which of the [[{key}]] tables it is for, as in {key}.0.{typed}.");
            if (name != SettingTable.NameOf(index))
                throw Fault(itemKey, $"no [[{key}]] table has the name or number {typed}. Numbers count from 0, and the next is {index}.");
            sections.SetValue(BindSection(type, table, itemKey, rootType), index);
        }
        return sections;
    }

    private static SettingTable TableOf(SettingProperty property, SettingNode node, string key) => node.Value switch
    {
        SettingTable { IsList: true } => throw Fault(key, $"[[{key}]] starts a list of sections. Write [{key}]."),
        SettingTable table => table,
        _ => throw Mismatch(key, node, $"must be a section. Write [{key}], with keys from: "
            + $"{string.Join(", ", SettingProperty.Of(property.Type).Select(inner => inner.Name))}."),
    };

    private static InputException Missing(SettingProperty property, string sectionKey)
    {
        string key = SettingProperty.KeyOf(sectionKey, property.Name);
        if (!property.IsSection)
            return Fault(key, $"{key} is missing, and has no default. Add it{(sectionKey.Length > 0 ? $" under [{sectionKey}]" : "")}.");
        string needed = property.Type == typeof(GridSettings) ? ", with size and box" : "";
        return Fault(key, $"the section [{key}] is missing. Add it{needed}.");
    }

    private static object BindValue(SettingProperty property, SettingNode node, string key)
    {
        if (property.IsZeroIfAbsent && node.Value is 0L or 0.0)
        {
            // The validator would take this 0 for a setting that is not given.
            string fault = property.Rules.Select(rule => rule.FaultOf(0)).OfType<string>().First();
            throw Mismatch(key, node with { Text = TomlLiteral.Of(BindScalar(property.Type, node, key)) }, fault);
        }
        if (property.ElementType is not { } elementType)
            return BindElement(property.Type, node);

        SettingNode[] items = ItemsOf(node, key);
        var list = Array.CreateInstance(elementType, items.Length);
        for (int i = 0; i < items.Length; i++)
            list.SetValue(BindElement(elementType, items[i]), i);
        return list;

        object BindElement(Type type, SettingNode item) => property.IsInputFile ? BindPath(item, key) : BindScalar(type, item, key);
    }

    /// <summary>On the command line, a list may be bare words with commas between.</summary>
    private static SettingNode[] ItemsOf(SettingNode node, string key)
    {
        if (node.Value is SettingNode[] items)
            return items;
        if (!node.IsBare)
            throw Mismatch(key, node, $"must be a list. Write [{Excerpt.Of(node.Text)}].");
        string[] words = node.Text.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries);
        return [.. words.Select(word => node with { Value = null, Text = word })];
    }

    private static object BindScalar(Type type, SettingNode node, string key)
    {
        if (type == typeof(string) && node.Value is long column && key.EndsWith("column", StringComparison.Ordinal))
            return column.ToString(CultureInfo.InvariantCulture);
        if (type == typeof(string))
            return BindText(node, key);
        if (type == typeof(bool))
            return node.Value as bool? ?? throw Mismatch(key, node, "must be true or false, without quotes.");
        if (type == typeof(double))
            return BindNumber(node, key);
        if (type == typeof(long))
            return BindInteger(node, key);
        if (type == typeof(int))
        {
            long integer = BindInteger(node, key);
            return integer == (int)integer ? (int)integer : throw Mismatch(key, node, integer > 0 ? "is too large." : "is too small.");
        }
        return type.IsEnum ? BindChoice(type, node, key) : throw new NotSupportedException($"{key} cannot have the type {type}.");
    }

    private static string BindText(SettingNode node, string key)
    {
        string text = node.IsBare ? node.Text : node.Value as string ?? throw Mismatch(key, node, "must be text, in \"quotes\".");
        return text.Contains(TomlReader.Undecodable)
            ? throw Mismatch(key, node, "is in an unknown encoding. Save the file as UTF-8.")
            : text;
    }

    private static string BindPath(SettingNode node, string key)
    {
        string path = BindText(node, key);
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
            throw Mismatch(key, node, "is not a path. Name a file, or leave the key out.");

        // No shell sees a campaign file, or the middle of key=value, to expand the tilde.
        if (path.StartsWith("~/", StringComparison.Ordinal))
            path = Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path[2..]);
        return Path.GetFullPath(path, node.Origin.Folder);
    }

    private static double BindNumber(SettingNode node, string key) => node.Value switch
    {
        double number => number,
        long integer => integer,
        _ when node.IsBare && double.TryParse(node.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double bare) => bare,
        _ => throw Mismatch(key, node, node.Value is string ? "must be a number, without quotes." : "must be a number."),
    };

    private static long BindInteger(SettingNode node, string key)
    {
        if (node.Value is long integer)
            return integer;
        double number = BindNumber(node, key);
        if (!double.IsInteger(number))
            throw Mismatch(key, node, "must be a whole number.");
        return Math.Abs(number) < LargestExactInteger ? (long)number : throw Mismatch(key, node, "has too many digits.");
    }

    private static Enum BindChoice(Type type, SettingNode node, string key)
    {
        string? name = node.IsBare ? node.Text : node.Value as string;
        return Enum.GetValues(type).Cast<Enum>()
            .FirstOrDefault(choice => Choices.NameOf(choice).Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw Mismatch(key, node, $"is not one of the choices: {TomlLiteral.ChoicesOf(type)}.");
    }

    private static InputException Mismatch(string key, SettingNode node, string fault) =>
        Fault(key, $"{key} = {Excerpt.Of(node.Text)} {fault}");

    private static InputException Fault(string key, string message) => new(message) { Setting = key };
}
