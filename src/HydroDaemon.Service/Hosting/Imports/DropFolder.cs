namespace HydroDaemon.Service.Hosting.Imports;

/// <summary>Lists the files in the watched folder, and moves those that are done with.</summary>
internal sealed class DropFolder(string root)
{
    private const string ImportedFolder = "imported";
    private const string RefusedFolder = "refused";

    // Browsers and file transfers write under these extensions, and rename the file once it is whole.
    private static readonly string[] PartialExtensions = [".tmp", ".part", ".crdownload", ".filepart"];

    public static bool IsFileError(Exception exception) => exception is IOException or UnauthorizedAccessException;

    public string GetRelativePath(DroppedFile file) => Path.GetRelativePath(root, file.Path);

    /// <summary>Lists the files in the folder and in its direct subfolders, the oldest first.</summary>
    /// <param name="problems">Gains the cause for each folder or file that cannot be looked at, by its path.</param>
    public List<DroppedFile> ListFiles(Dictionary<string, string> problems)
    {
        var files = new List<DroppedFile>();
        AddFilesOf(new DirectoryInfo(root), isRoot: true, files, problems);
        return [.. files.OrderBy(file => file.LastWriteTime)];
    }

    /// <summary>Moves a file to <c>imported</c> or, with the reason beside it, to <c>refused</c>.</summary>
    /// <param name="refusal">Why the file was refused, or null if it was imported.</param>
    public void MoveAway(DroppedFile file, string? refusal)
    {
        var newPath = FindFreePath(refusal is null ? ImportedFolder : RefusedFolder, file);
        var reasonPath = $"{newPath}.reason.txt";
        try
        {
            // Without overwrite, .NET answers a refused rename with a copy.
            File.Move(file.Path, newPath, overwrite: true);
        }
        catch (Exception exception) when (IsFileError(exception) && File.Exists(file.Path) && File.Exists(newPath))
        {
            // Between two disks a move is a copy, and each further attempt would leave one more.
            File.Delete(newPath);
            throw;
        }

        if (refusal is not null)
        {
            File.WriteAllText(reasonPath, refusal + "\n");
        }
    }

    private static void AddFilesOf(
        DirectoryInfo folder,
        bool isRoot,
        List<DroppedFile> files,
        Dictionary<string, string> problems
    )
    {
        foreach (var entry in ListEntries(folder, isRoot, problems))
        {
            if (entry is FileInfo file && !IsHiddenOrPartial(file))
            {
                AddFile(file, files, problems);
            }
            else if (
                isRoot && entry is DirectoryInfo { Name: not (ImportedFolder or RefusedFolder or "lost+found") } inner
            )
            {
                AddFilesOf(inner, isRoot: false, files, problems);
            }
        }
    }

    private static FileSystemInfo[] ListEntries(DirectoryInfo folder, bool isRoot, Dictionary<string, string> problems)
    {
        try
        {
            if (isRoot)
            {
                folder.Create();
            }

            return folder.GetFileSystemInfos();
        }
        catch (Exception exception) when (IsFileError(exception))
        {
            problems[folder.FullName] = exception.Message;
            return [];
        }
    }

    // A link counts with the size of its target. A pipe, which would never open, thereby counts as empty.
    private static void AddFile(FileInfo file, List<DroppedFile> files, Dictionary<string, string> problems)
    {
        try
        {
            var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
            files.Add(new DroppedFile(file.FullName, target.Length, target.LastWriteTimeUtc));
        }
        catch (Exception exception) when (IsFileError(exception))
        {
            problems[file.FullName] = exception.Message;
        }
    }

    private static bool IsHiddenOrPartial(FileInfo file) =>
        file.Name[0] is '.' or '~' || PartialExtensions.Contains(file.Extension, StringComparer.OrdinalIgnoreCase);

    private string FindFreePath(string subfolder, DroppedFile file)
    {
        var target = Directory.CreateDirectory(Path.Combine(root, subfolder)).FullName;
        var name = GetRelativePath(file).Replace(Path.DirectorySeparatorChar, '-');
        var newPath = Path.Combine(target, name);
        for (var number = 2; Path.Exists(newPath); number++)
        {
            newPath = Path.Combine(
                target,
                $"{Path.GetFileNameWithoutExtension(name)}-{number}{Path.GetExtension(name)}"
            );
        }

        return newPath;
    }
}
