using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Transfers;
using Workbench.Storage.Formats.Curl;
using Workbench.Storage.Formats.Exporting;
using Workbench.Storage.Formats.HttpFiles;
using Workbench.Storage.Formats.Native;
using Workbench.Storage.Formats.Postman;

namespace Workbench.Storage.Formats;

internal enum ExportFormat { Json, Curl, Http, Postman }

/// <param name="Notices">What the format could not hold, and whether secrets were hidden.</param>
internal sealed record ExportResult(string Text, IReadOnlyList<string> Notices);

/// <summary>Writes a collection in a format that other tools, or git, can take.</summary>
internal static class Exporter
{
    /// <param name="environment">Its values go into the formats that have no environments, and JSON holds it alone.</param>
    public static ExportResult Write(
        Collection collection, ExportFormat format, bool withSecrets, VariableSet? environment = null)
    {
        var notices = new ExportNotices();
        if (environment is not null)
        {
            collection = collection with { Environments = [environment] };
        }

        if (!withSecrets && RedactedCollection.Of(collection) is var redacted && redacted != collection)
        {
            notices.Add("Secrets were left out. Export with secrets (--with-secrets) to include them.");
            collection = redacted;
        }

        environment = environment is null ? null : collection.Environments[0];
        if (format != ExportFormat.Json && environment is null && collection.Environments.Count > 0)
        {
            var names = string.Join(", ", collection.Environments.Select(set => set.Name));
            notices.Add($"The environments ({names}) were left out. Choose one (--env NAME) to include its values.");
        }

        var text = format switch
        {
            ExportFormat.Json => WorkbenchJson.Write(collection),
            ExportFormat.Curl => new CurlScriptWriter(notices).Write(collection, environment),
            ExportFormat.Http => new HttpFileWriter(notices).Write(collection, environment),
            _ => new PostmanWriter(notices).Write(collection, environment),
        };
        return new(text, [.. notices.All]);
    }

    /// <summary>A name to suggest, with the ending that the format's tools expect.</summary>
    public static string FileName(Collection collection, ExportFormat format) =>
        string.Concat(collection.Root.Name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-')) + format switch
        {
            ExportFormat.Json => ".workbench.json",
            ExportFormat.Curl => ".sh",
            ExportFormat.Http => ".http",
            _ => ".postman_collection.json",
        };

    /// <summary>Writes a file that only its owner can read. One that is there already survives a failure.</summary>
    /// <exception cref="IOException">With a message that names the file and the cause.</exception>
    public static void Save(string path, string text)
    {
        try
        {
            LocalFile.Replace(path, Encoding.UTF8.GetBytes(text));
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            throw new IOException($"{path} cannot be written: {LocalFile.Describe(error, path)}.", error);
        }
    }
}
