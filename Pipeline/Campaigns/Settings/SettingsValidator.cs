using System.Collections;
using System.Globalization;

namespace CovFlow.Campaigns;

/// <summary>Checks each setting against its own attributes, whether it came from a file or from code.</summary>
internal static class SettingsValidator
{
    public static void Validate(CampaignSettings settings)
    {
        ValidateSection(settings, "");
        CombinationRules.CheckGrid(settings.Grid, hasCone: settings.LightCone is not null);
    }

    /// <summary>Checks one record, whose keys are reported as those of the section <paramref name="sectionKey"/>.</summary>
    public static void ValidateSection(object section, string sectionKey)
    {
        ArgumentNullException.ThrowIfNull(section);
        foreach (SettingProperty property in SettingProperty.Of(section.GetType()))
        {
            string key = SettingProperty.KeyOf(sectionKey, property.Name);
            object? value = property.GetValue(section);
            if (value is null && property.IsNullable)
                continue;
            if (value is not null && property.IsSection)
            {
                ValidateSection(value, key);
            }
            else if (property.IsListOfSections && value is IEnumerable tables)
            {
                foreach ((int index, object? table) in tables.Cast<object?>().Index())
                {
                    string tableKey = SettingProperty.KeyOf(key, SettingTable.NameOf(index));
                    ValidateSection(table ?? throw new InputException($"{tableKey} is null. Give it a value.") { Setting = key }, tableKey);
                }
            }
            else if (value is IEnumerable list and not string)
            {
                foreach ((int index, object? item) in list.Cast<object?>().Index())
                    ValidateValue(property, item, key, $"{key}[{index}]");
            }
            else
            {
                ValidateValue(property, value, key, key);
            }
        }
    }

    private static void ValidateValue(SettingProperty property, object? value, string key, string label)
    {
        if (value is null)
            throw new InputException($"{label} is null. Give it a value.") { Setting = key };
        if (FaultOf(property, value) is { } fault)
            throw new InputException($"{label} = {TomlLiteral.Of(value)} {fault}") { Setting = key };
    }

    private static string? FaultOf(SettingProperty property, object value) => value switch
    {
        double number when !double.IsFinite(number) => "must be a finite number.",
        double or int or long => property.Rules
            .Select(rule => rule.FaultOf(Convert.ToDouble(value, CultureInfo.InvariantCulture)))
            .FirstOrDefault(fault => fault is not null),
        Enum choice when !Enum.IsDefined(choice.GetType(), choice) =>
            $"is not one of the choices: {TomlLiteral.ChoicesOf(choice.GetType())}.",
        string path when property.IsInputFile && !Path.Exists(path) =>
            "does not exist. A relative path starts from the campaign file if written there, and otherwise from the working folder.",
        _ => null,
    };
}
