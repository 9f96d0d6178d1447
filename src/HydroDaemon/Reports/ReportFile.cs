using System.Text;

namespace HydroDaemon.Reports;

/// <summary>A document that a command writes or a route serves. It is made when it is asked for.</summary>
internal sealed record ReportFile(string Name, Func<byte[]> Content)
{
    public string MediaType =>
        Path.GetExtension(Name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".csv" => "text/csv; charset=utf-8",
            ".json" => "application/json",
            ".xml" => "application/xml",
            ".yaml" => "application/yaml",
            _ => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        };

    public static ReportFile Text(string name, Func<string> text) => new(name, () => Encoding.UTF8.GetBytes(text()));

    public static void WriteAll(IEnumerable<ReportFile> files, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var file in files)
        {
            File.WriteAllBytes(Path.Combine(folder, file.Name), file.Content());
        }
    }
}
