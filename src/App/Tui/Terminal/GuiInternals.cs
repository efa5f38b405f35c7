using System.Runtime.CompilerServices;
using Terminal.Gui.App;
using Terminal.Gui.Drivers;

namespace Workbench.App.Tui.Terminal;

/// <summary>
/// The one place that reaches into Terminal.Gui, whose version is pinned for it. <see cref="IApplication.Init"/> would start
/// a polling loop and send the terminal a series of queries; this does the rest of what it does, with our loop and output.
/// </summary>
internal static class GuiInternals
{
    private const string App = "Terminal.Gui.App.ApplicationImpl, Terminal.Gui";
    private const string Driver = "Terminal.Gui.Drivers.DriverImpl, Terminal.Gui";
    private const string Context = "Terminal.Gui.App.MainLoopSyncContext, Terminal.Gui";

    public static void Initialize(IApplication app, IMainLoopCoordinator loop, IInputProcessor input, IOutput output)
    {
        var (factory, buffer, size) = (new AnsiComponentFactory(), new OutputBufferImpl(), output.GetSize());
        buffer.SetSize(size.Width, size.Height);
        var (requests, monitor) = (new AnsiRequestScheduler(input.GetParser()), factory.CreateSizeMonitor(output, buffer));
        app.Driver = (IDriver)NewDriver(factory, input, buffer, output, requests, monitor);
        SetMainThreadId(app, Environment.CurrentManagedThreadId);
        app.Initialized = true;
        SetCoordinator(app, loop);
        SubscribeDriverEvents(app);
        SetSynchronizationContext(app, (SynchronizationContext)NewContext(app));
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(Driver)]
    private static extern object NewDriver(
        IComponentFactory factory, IInputProcessor input, IOutputBuffer buffer, IOutput output,
        AnsiRequestScheduler requests, ISizeMonitor size);

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(Context)]
    private static extern object NewContext(IApplication app);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_MainThreadId")]
    private static extern void SetMainThreadId([UnsafeAccessorType(App)] object app, int? id);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Coordinator")]
    private static extern void SetCoordinator([UnsafeAccessorType(App)] object app, IMainLoopCoordinator loop);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_SynchronizationContext")]
    private static extern void SetSynchronizationContext([UnsafeAccessorType(App)] object app, SynchronizationContext context);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void SubscribeDriverEvents([UnsafeAccessorType(App)] object app);
}
