using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CovFlow.Campaigns;

/// <summary>Turns Tomlyn's syntax tree, which alone has line numbers, into a <see cref="SettingTable"/>.</summary>
internal sealed class TomlReader
{
    /// <summary>Replaces the decoder's mark for unknown bytes, which Tomlyn refuses even in a comment.</summary>
    public const char Undecodable = '\uFFFC';

    private const int MaxDepth = 32;

    private readonly string text;
    private readonly Func<int, SettingOrigin> originOfLine;

    private TomlReader(string text, Func<int, SettingOrigin> originOfLine) => (this.text, this.originOfLine) = (text, originOfLine);

    public static SettingTable ReadDocument(string text, string path, string? inputFolder = null)
    {
        string folder = inputFolder ?? Path.GetDirectoryName(Path.GetFullPath(path))!;
        string plain = text.Replace("\r\n", "\n").Replace('\r', '\n').Replace(TextDecoder.Undecodable, Undecodable);
        var reader = new TomlReader(plain, line => new($"{path}:{line + 1}", folder));
        DocumentSyntax document = reader.Parse();
        if (document.HasErrors)
            throw reader.SyntaxError(document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).MinBy(d => d.Span.Offset)!);

        var root = new SettingTable(new SettingOrigin(path, folder));
        reader.AddAll(root, document.KeyValues);
        var headed = new HashSet<SettingTable>();
        foreach (TableSyntaxBase header in document.Tables)
        {
            SettingOrigin origin = reader.OriginOf(header.Name!);
            string[] names = NamesOf(header.Name!);
            string key = Excerpt.Of(string.Join('.', names));
            if (header is TableArraySyntax)
            {
                reader.AddAll(ListAt(root, names, origin).Append(new SettingTable(origin)), header.Items);
                continue;
            }

            SettingTable section = Descend(root, names, origin);
            if (section.IsList)
                throw new InputException($"{origin.Place}: [{key}] follows [[{key}]] at {section.Origin.Place}. Write both the same way.");
            if (!headed.Add(section))
                throw new InputException($"{origin.Place}: [{key}] appears twice. Join it to the one at {section.Origin.Place}.");
            reader.AddAll(section, header.Items);
        }
        return root;
    }

    /// <summary>Reads key=value. Shells strip quotes, so a value that is not TOML is kept as bare text.</summary>
    public static SettingTable ReadOverride(string assignment)
    {
        var origin = new SettingOrigin($"--set {Excerpt.Of(assignment, 200)}", Environment.CurrentDirectory);
        string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides is not [{ Length: > 0 } key, { Length: > 0 } text])
            throw new InputException($"{origin.Place}: write key=value, such as grid.size=128.");

        var reader = new TomlReader($"value = {text}", _ => origin);
        object? value = reader.Parse() is { HasErrors: false, KeyValues.ChildrenCount: 1, Tables.ChildrenCount: 0 } document
            ? reader.NodeOf(document.KeyValues.First().Value!).Value
            : null;
        var root = new SettingTable(origin);
        Add(root, key.Split('.'), new SettingNode(value, text, origin, IsBare: value is null or bool or long or double));
        return root;
    }

    private static string[] NamesOf(KeySyntax key) => [NameOf(key.Key), .. key.DotKeys.Select(item => NameOf(item.Key))];

    private static string NameOf(BareKeyOrStringValueSyntax? name) =>
        (name is BareKeySyntax bare ? bare.Key?.Text : (name as StringValueSyntax)?.Value) ?? "";

    private static SettingTable Descend(SettingTable table, string[] names, SettingOrigin origin)
    {
        if (names.Length > MaxDepth)
            throw TooDeep(origin);
        foreach (string name in names)
        {
            if (!table.Entries.TryGetValue(name, out SettingNode? node))
                table.Entries[name] = node = new SettingNode(new SettingTable(origin), "{…}", origin);
            table = node.Value as SettingTable ?? throw SetTwice(name, origin, node.Origin);
        }
        return table;
    }

    private static SettingTable ListAt(SettingTable root, string[] names, SettingOrigin origin)
    {
        SettingTable parent = Descend(root, names[..^1], origin);
        if (!parent.Entries.TryGetValue(names[^1], out SettingNode? node))
            parent.Entries[names[^1]] = node = new SettingNode(new SettingTable(origin) { IsList = true }, "[…]", origin);
        if (node.Value is SettingTable { IsList: true } list)
            return list;
        string key = Excerpt.Of(string.Join('.', names));
        throw new InputException($"{origin.Place}: [[{key}]] follows [{key}] at {node.Origin.Place}. Write both the same way.");
    }

    /// <summary>An array of inline tables means the same as a run of [[tables]].</summary>
    private static object ListOf(SettingNode[] items, SettingOrigin origin)
    {
        if (items.Length == 0 || !items.All(item => item.Value is SettingTable))
            return items;
        var list = new SettingTable(origin) { IsList = true };
        foreach (SettingNode item in items)
            list.Append((SettingTable)item.Value!);
        return list;
    }

    private static void Add(SettingTable table, string[] names, SettingNode node)
    {
        SettingTable section = Descend(table, names[..^1], node.Origin);
        if (!section.Entries.TryAdd(names[^1], node))
            throw SetTwice(names[^1], node.Origin, section.Entries[names[^1]].Origin);
    }

    private static InputException SetTwice(string name, SettingOrigin second, SettingOrigin first) =>
        new($"{second.Place}: {Excerpt.Of(name)} is already set at {first.Place}. Keep one of the two.");

    private static InputException TooDeep(SettingOrigin origin, Exception? cause = null) =>
        new($"{origin.Place}: the nesting is too deep (up to {MaxDepth} levels).", cause);

    private DocumentSyntax Parse()
    {
        try
        {
            // Repeated keys are left to Add, whose message gives both lines.
            return SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = MaxDepth }, sourceName: null, validate: false);
        }
        catch (TomlException error)
        {
            throw TooDeep(originOfLine(error.Span?.Start.Line ?? 0), error);
        }
    }

    private InputException SyntaxError(DiagnosticMessage error)
    {
        string[] lines = this.text.Split('\n');
        int index = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
        string line = lines[index].Trim();
        string remedy = line.Contains('\\') ? "Put a path with backslashes in 'single quotes'."
            : line.Any(letter => !char.IsAscii(letter)) ? "Retype the quotes, spaces and signs as plain ASCII."
            : "Write [section] or key = value, with text in \"quotes\" and numbers like 0.5 or 1e-3.";
        return new InputException($"{originOfLine(index).Place}: '{Excerpt.Of(line)}' is not valid TOML. {remedy}");
    }

    private SettingOrigin OriginOf(SyntaxNode syntax) => originOfLine(syntax.Span.Start.Line);

    private SettingTable AddAll(SettingTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
            Add(table, NamesOf(pair.Key!), NodeOf(pair.Value!));
        return table;
    }

    private SettingNode NodeOf(ValueSyntax syntax)
    {
        SettingOrigin origin = OriginOf(syntax);
        (object? Value, string? Text) read = syntax switch
        {
            BooleanValueSyntax flag => (flag.Value, flag.Token?.Text),
            IntegerValueSyntax integer => (integer.Value, integer.Token?.Text),
            FloatValueSyntax number => (number.Value, number.Token?.Text),
            StringValueSyntax text => (text.Value, text.Token?.Text),
            ArraySyntax array => (ListOf([.. array.Items.Select(item => NodeOf(item.Value!))], origin), "[…]"),
            InlineTableSyntax inline => (AddAll(new SettingTable(origin), inline.Items.Select(item => item.KeyValue!)), "{…}"),
            _ => ((object?)null, (syntax as DateTimeValueSyntax)?.Token?.Text),
        };
        return new SettingNode(read.Value, read.Text ?? "", origin);
    }
}
