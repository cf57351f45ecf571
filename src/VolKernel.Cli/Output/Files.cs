namespace VolKernel.Cli;

/// <summary>Opens and writes the user's files, with errors that name the file.</summary>
internal static class Files
{
    public static FileStream OpenRead(string path)
    {
        if (Directory.Exists(path))
            throw new ToolException($"'{path}' is a folder, not a file.");
        try
        {
            // A spreadsheet program may hold the file open.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new ToolException($"There is no file '{path}'.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"Cannot read '{path}': {Reason(error)}");
        }
    }

    /// <summary>Refuses, before any work is done, a target that cannot be written or that would replace an input or another target.</summary>
    public static void CheckTargets(string?[] inputs, params Setting<string?>[] targets)
    {
        List<string> taken = [.. inputs.Where(File.Exists).Select(path => Resolve(path!))];
        foreach (Setting<string?> target in targets)
        {
            if (target.Value is not { } path || IsDevice(path))
                continue;
            if (path is "" or "-" || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
                throw new ToolException($"{target.Name} takes the name of a file, and '{path}' is not one.");
            string full = Resolve(path);
            if (!Directory.Exists(Path.GetDirectoryName(full)))
                throw new ToolException($"{target.Name}: there is no folder '{Path.GetDirectoryName(full)}'.");
            if (taken.Contains(full, OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase))
                throw new ToolException($"{target.Name} would replace '{path}', which this command also reads or writes. Give it another name.");
            taken.Add(full);
        }
    }

    /// <summary>Writes beside the target and renames, so that a failure or an interruption leaves the old file as it was.</summary>
    public static void WriteAtomically(string path, Action<Stream> write, CancellationToken cancellation)
    {
        try
        {
            using FileStream? stream = OpenIfNotAFile(path);
            if (stream is null)
                Replace(Resolve(path), write, cancellation);
            else
                write(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"Cannot write '{path}': {Reason(error)}");
        }
    }

    private static void Replace(string target, Action<Stream> write, CancellationToken cancellation)
    {
        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".volkernel-{Path.GetRandomFileName()}");
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        try
        {
            // The process may be ended soon after an interruption, before the finally block is reached.
            using CancellationTokenRegistration removal = cancellation.Register(() => File.Delete(draft));
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            cancellation.ThrowIfCancellationRequested();
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>A device or a named pipe must be written to, not replaced. Both have no length.</summary>
    private static FileStream? OpenIfNotAFile(string path)
    {
        bool device = IsDevice(path) || IsDevice(Resolve(path));
        if (!device && new FileInfo(Resolve(path)) is not { Exists: true, Length: 0 })
            return null;
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (device || !stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }

    private static bool IsDevice(string path) => path.Length > 0 && Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/proc/self/fd";

    /// <summary>The full path, and for a symbolic link that of its target.</summary>
    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static string Reason(Exception error) => error is UnauthorizedAccessException ? "permission is denied." : error.Message;
}
