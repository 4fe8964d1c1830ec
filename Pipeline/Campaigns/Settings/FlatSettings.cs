using System.Collections;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>One setting under its dotted key.</summary>
/// <param name="Literal">The value as TOML that reads back exactly.</param>
/// <param name="InputPaths">The input files or folders that the setting names.</param>
internal sealed record FlatSetting(string Key, string Literal, bool IsDefault, bool IsBookkeeping, IReadOnlyList<string> InputPaths);

/// <summary>Settings in the forms that are recorded and compared. Null settings are left out.</summary>
internal static class FlatSettings
{
    /// <summary>The settings in order of declaration.</summary>
    /// <remarks>
    /// The presence of an optional section is itself a setting. Where none of its keys differs from the default,
    /// <c>section = {}</c> comes first, so that the entries that are not defaults still define the campaign.
    /// </remarks>
    public static IReadOnlyList<FlatSetting> Of(CampaignSettings settings) => OfSection(settings, "", isBookkeeping: false);

    public static JsonObject ToJson(CampaignSettings settings) => JsonOfSection(settings);

    public static List<FlatSetting> OfSection(object section, string sectionKey, bool isBookkeeping)
    {
        object defaults = Activator.CreateInstance(section.GetType())!;
        List<FlatSetting> flat = [];
        foreach (SettingProperty property in SettingProperty.Of(section.GetType()))
        {
            if (property.GetValue(section) is not { } value)
                continue;
            string key = SettingProperty.KeyOf(sectionKey, property.Name);
            bool bookkeeping = isBookkeeping || property.IsBookkeeping;
            if (property.IsSection)
            {
                AddSection(value, key, bookkeeping, isOptional: property.IsNullable);
            }
            else if (property.IsListOfSections)
            {
                foreach ((int index, object table) in ((IEnumerable)value).Cast<object>().Index())
                    AddSection(table, SettingProperty.KeyOf(key, SettingTable.NameOf(index)), bookkeeping, isOptional: true);
            }
            else
            {
                string literal = TomlLiteral.Of(value);
                bool isDefault = !property.IsRequired && property.GetValue(defaults) is { } usual && TomlLiteral.Of(usual) == literal;
                flat.Add(new FlatSetting(key, literal, isDefault, bookkeeping, property.IsInputFile ? PathsIn(value) : []));
            }
        }
        return flat;

        void AddSection(object value, string key, bool bookkeeping, bool isOptional)
        {
            List<FlatSetting> inner = OfSection(value, key, bookkeeping);
            if (isOptional && inner.All(setting => setting.IsDefault || setting.IsBookkeeping))
                flat.Add(new FlatSetting(key, "{}", IsDefault: false, bookkeeping, InputPaths: []));
            flat.AddRange(inner);
        }
    }

    public static JsonObject JsonOfSection(object section)
    {
        JsonObject json = [];
        foreach (SettingProperty property in SettingProperty.Of(section.GetType()))
        {
            if (property.GetValue(section) is { } value)
                json[property.Name] = JsonOf(value);
        }
        return json;
    }

    private static string[] PathsIn(object value) => value is string path ? [path] : [.. ((IEnumerable)value).Cast<string>()];

    private static JsonNode JsonOf(object value) => value switch
    {
        bool flag => flag,
        int integer => integer,
        long integer => integer,
        double number => number,
        string text => JsonValue.Create(text),
        Enum choice => JsonValue.Create(Choices.NameOf(choice)),
        IEnumerable list => new JsonArray([.. list.Cast<object>().Select(JsonOf)]),
        _ => JsonOfSection(value),
    };
}
