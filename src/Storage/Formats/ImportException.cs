namespace Workbench.Storage.Formats;

/// <summary>Why a file cannot be imported. The message names the file, the line where there is one, and the way out.</summary>
internal sealed class ImportException(string message) : Exception(message);
