using System.Globalization;
using System.Text;
using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Plans;
using NodaTime;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Tests.Exports;

/// <summary>The files that a plan is exported to, read back as a scheduler would read them.</summary>
internal sealed class ExportedFiles(Dictionary<string, string> textByName)
{
    public IEnumerable<string> Names => textByName.Keys;

    public static Task<ExportedFiles> CreateAsync(string caseText, Plan plan, Instant? until = null)
    {
        var exports = new PlanExports(Synthetic.File(caseText).Case, PlanDocument.FromPlan(plan, "EUR"), "id");
        return ReadAsync(exports.ListFiles(until));
    }

    public static async Task<ExportedFiles> ReadAsync(IEnumerable<ReportFile> files)
    {
        var textByName = new Dictionary<string, string>();
        foreach (var file in files)
        {
            textByName.Add(file.Name, Encoding.UTF8.GetString(await file.CreateContentAsync()));
        }

        return new ExportedFiles(textByName);
    }

    public static double ParseNumber(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Reads the rows of a CSV file, each as its cells by their headers.</summary>
    public List<Dictionary<string, string>> ReadCsv(string name)
    {
        var lines = textByName[name].TrimStart('\uFEFF').Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var headers = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => headers.Zip(line.Split(',')).ToDictionary())];
    }

    public YamlNode ReadYaml(string name)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(textByName[name]));
        return yaml.Documents[0].RootNode;
    }

    /// <summary>Reads the x or y values of the first curve in an attribute of a SHOP object.</summary>
    public static double[] ReadCurve(YamlNode attribute, string axis)
    {
        var values = (YamlSequenceNode)attribute[0][axis];
        return [.. values.Select(value => ParseNumber((string)value!))];
    }
}
