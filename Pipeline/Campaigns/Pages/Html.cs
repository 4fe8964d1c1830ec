using System.Net;

namespace CovFlow.Campaigns;

/// <summary>Markup. Whatever else is put into it is encoded, so users' text stays text.</summary>
internal sealed record Html(string Markup)
{
    public static Html Empty { get; } = new("");

    public static Html Of(FormattableString template) =>
        new(string.Format(System.Globalization.CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Encode)]));

    public static Html Join(IEnumerable<Html> parts) => new(string.Join('\n', parts.Select(part => part.Markup)));

    /// <summary>A whole page, whose policy lets it load nothing from elsewhere.</summary>
    public static string Page(string title, Html body) => Of($"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'self'; connect-src 'self'">
        <link rel="icon" href="data:,">
        <title>{title}</title>
        <style>{new Html(Asset("page.css"))}</style>
        </head>
        <body>
        <h1>{title}</h1>
        {body}
        </body>
        </html>
        """).Markup;

    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static object? Encode(object? value) => value switch
    {
        Html html => html.Markup,
        IEnumerable<Html> parts => Join(parts).Markup,
        double or long or int => value,
        _ => WebUtility.HtmlEncode(value?.ToString()),
    };
}
