using System.Text;

namespace HydroDaemon.Files.Tables;

/// <summary>A document that a command writes or a route serves. Its content is made only when needed.</summary>
internal sealed record ReportFile(string Name, Func<Task<byte[]>> CreateContentAsync)
{
    public string MediaType =>
        Path.GetExtension(Name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".csv" => "text/csv; charset=utf-8",
            ".json" => "application/json",
            ".xml" => "application/xml",
            ".yaml" => "application/yaml",
            // The only other kind is the .xlsx workbook.
            _ => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        };

    public static ReportFile FromBytes(string name, Func<byte[]> createBytes) =>
        new(name, () => Task.FromResult(createBytes()));

    public static ReportFile FromText(string name, Func<string> createText) =>
        FromBytes(name, () => Encoding.UTF8.GetBytes(createText()));

    public static ReportFile FromText(string name, Func<Task<string>> createTextAsync) =>
        new(name, async () => Encoding.UTF8.GetBytes(await createTextAsync()));

    /// <summary>Gives a CSV file the column <c>ownerShare</c>, if its figures are those of a part of a plant.</summary>
    public ReportFile WithOwnerShare(double? partialShare)
    {
        if (partialShare is not { } share || Path.GetExtension(Name) != ".csv")
        {
            return this;
        }

        return new ReportFile(Name, async () => Csv.AppendColumn(await CreateContentAsync(), "ownerShare", share));
    }

    public static async Task WriteAllAsync(IEnumerable<ReportFile> files, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var file in files)
        {
            var content = await file.CreateContentAsync();
            await File.WriteAllBytesAsync(Path.Combine(folder, file.Name), content);
        }
    }
}
