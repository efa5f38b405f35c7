using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>
/// Small files beside the store, such as the draft and the screen's state. They need no lock, so a signal handler can write
/// one, and damage to one never keeps the collections from opening.
/// </summary>
internal sealed class StateFiles(string folder, Action<string> notify)
{
    /// <summary>Asking first spares building the JSON metadata for a file that is not there.</summary>
    public bool Has(string name) => File.Exists(PathOf(name));

    /// <summary>Null when there is none. A damaged file is set aside, with a notice.</summary>
    /// <param name="name">Such as <c>screen</c>.</param>
    public T? Load<T>(string name, JsonTypeInfo<T> type)
        where T : class
    {
        var path = PathOf(name);
        try
        {
            try
            {
                return File.Exists(path) ? JsonSerializer.Deserialize(File.ReadAllBytes(path), type) : null;
            }
            catch (Exception error) when (error is JsonException or NotSupportedException)
            {
                notify($"{path} is damaged. It is now {Path.GetFileName(PrivateFile.SetAside(path, "damaged"))}.");
            }
        }
        catch (Exception error) when (PrivateFile.IsDiskFault(error))
        {
            notify($"{path} cannot be read: {error.Message}");
        }

        return null;
    }

    /// <summary>Replaces the file in one step. Null removes it.</summary>
    public void Save<T>(string name, T? value, JsonTypeInfo<T> type)
        where T : class
    {
        var path = PathOf(name);
        try
        {
            if (value is not null)
            {
                PrivateFile.CreateFolder(folder);
                PrivateFile.Replace(path, file => JsonSerializer.Serialize(file, value, type));
            }
            else if (File.Exists(path))
            {
                File.Delete(path);
            }
        }
        catch (Exception error) when (PrivateFile.IsDiskFault(error))
        {
            throw PrivateFile.Unavailable(path, error);
        }
    }

    private string PathOf(string name) => Path.Combine(folder, $"{name}.json");
}
