namespace Workbench.App.Tests.Tui.Timeline;

/// <summary>A reply that stops part of the way, until the test has looked at the screen.</summary>
internal sealed class Held
{
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Reply Between(Reply first, Reply rest) => first.Then(new((_, token) => _released.Task.WaitAsync(token))).Then(rest);

    public void Release() => _released.SetResult();
}
