using DbUp.Builder;
using DbUp.Engine;
using HydroDaemon.Planning;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>Brings a database up to this release's schema, with the SQL scripts that the assembly embeds.</summary>
/// <param name="folder">The folder under <c>Migrations</c> with the scripts for this kind of database.</param>
internal sealed class SchemaMigrator(string folder)
{
    /// <summary>The table in which DbUp records the scripts that it has applied.</summary>
    public const string VersionTable = "schemaversions";

    public const string SelectAppliedScripts = $"select scriptname from {VersionTable}";

    private readonly List<SqlScript> scripts = LoadScripts(folder);

    /// <summary>Refuses a database that a newer release has migrated. Call it before anything is written.</summary>
    public void RefuseNewerSchema(IEnumerable<string> appliedScripts)
    {
        var knownScripts = scripts.Select(script => script.Name);
        var unknownScript = appliedScripts.Except(knownScripts).FirstOrDefault();
        if (unknownScript is not null)
        {
            throw new InputException(
                $"the database was written by a newer release (it has the migration '{unknownScript}'). "
                    + "It is untouched: use that release."
            );
        }
    }

    /// <summary>Applies the missing scripts in one transaction.</summary>
    public void ApplyMissingScripts(UpgradeEngineBuilder builder)
    {
        var engine = builder.WithScripts(scripts).WithTransaction().WithVariablesDisabled().LogToNowhere().Build();
        var result = engine.PerformUpgrade();
        if (!result.Successful)
        {
            throw new InvalidOperationException(
                $"The database could not be migrated, and is as it was: {result.Error.Message}",
                result.Error
            );
        }
    }

    private static List<SqlScript> LoadScripts(string folder)
    {
        var assembly = typeof(SchemaMigrator).Assembly;
        var prefix = $"HydroDaemon.Service.Storage.Migrations.{folder}.";
        List<SqlScript> scripts = [];
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            if (resource.StartsWith(prefix, StringComparison.Ordinal))
            {
                // Databases record the bare file name, so the scripts may move to another namespace.
                var fileName = resource[prefix.Length..];
                using var stream = assembly.GetManifestResourceStream(resource)!;
                scripts.Add(SqlScript.FromStream(fileName, stream));
            }
        }

        return scripts;
    }
}
