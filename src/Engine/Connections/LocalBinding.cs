using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections;

/// <summary>The local end that --interface and --local-port ask for.</summary>
internal sealed class LocalBinding
{
    private const int SolSocket = 1;
    private const int SoBindToDevice = 25;

    private readonly TransferContext _context;
    private readonly (int First, int Last) _ports;
    private string? _device;
    private IPAddress[]? _addresses;

    private LocalBinding(TransferContext context) =>
        (_context, _ports) = (context, ParsePorts(context.Request.Network.LocalPort));

    /// <summary>Null when the request leaves the choice to the system.</summary>
    public static async ValueTask<LocalBinding?> CreateAsync(TransferContext context)
    {
        var name = context.Request.Network.Interface;
        if (string.IsNullOrEmpty(name) && string.IsNullOrEmpty(context.Request.Network.LocalPort))
        {
            return null;
        }

        var binding = new LocalBinding(context);
        if (!string.IsNullOrEmpty(name))
        {
            await binding.FindAsync(name);
        }

        return binding;
    }

    /// <exception cref="SocketException">
    /// There is no local address of the socket's family, so another family should be tried.
    /// </exception>
    public void Apply(Socket socket)
    {
        var address = socket.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
        if (_addresses is not null && !TryBindToDevice(socket))
        {
            address = Array.Find(_addresses, candidate => candidate.AddressFamily == socket.AddressFamily)
                ?? throw new SocketException((int)SocketError.AddressFamilyNotSupported);
        }

        for (var port = _ports.First; ; port++)
        {
            try
            {
                socket.Bind(new IPEndPoint(address, port));
                _context.Info($"Local port: {((IPEndPoint)socket.LocalEndPoint!).Port}");
                return;
            }
            catch (SocketException) when (port < _ports.Last)
            {
                _context.Info($"Bind to local port {port} failed, trying next");
            }
            catch (SocketException error)
            {
                throw new TransferException(
                    ErrorCode.InterfaceFailed, $"bind failed with errno {error.NativeErrorCode}: {error.Message}");
            }
        }
    }

    private static (int, int) ParsePorts(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return (0, 0);
        }

        var ends = text.Split('-', 2, StringSplitOptions.TrimEntries);
        return ushort.TryParse(ends[0], CultureInfo.InvariantCulture, out var first)
            && ushort.TryParse(ends[^1], CultureInfo.InvariantCulture, out var last) && first <= last
            ? (first, last)
            : throw new TransferException(
                ErrorCode.BadUsage, $"The local port '{text}' is not a port or a range such as 4000-4200");
    }

    /// <summary>
    /// The name is an interface if there is one, and otherwise a host. The prefixes <c>if!</c> and <c>host!</c> decide.
    /// </summary>
    private async ValueTask FindAsync(string text)
    {
        var (kind, name) = text.Split('!', 2) is [("if" or "host") and var prefix, var rest] ? (prefix, rest) : ("", text);
        if (kind != "host" && Resolver.ParseAddress(name) is null
            && Array.Find(NetworkInterface.GetAllNetworkInterfaces(), candidate => candidate.Name == name) is { } device)
        {
            _device = name;
            _addresses = [.. device.GetIPProperties().UnicastAddresses.Select(unicast => unicast.Address)];
            return;
        }

        if (kind == "if")
        {
            throw new TransferException(ErrorCode.InterfaceFailed, $"Couldn't bind to interface '{name}'");
        }

        try
        {
            _addresses = await Resolver.ResolveAsync(_context, name, port: 0);
        }
        catch (TransferException)
        {
            throw new TransferException(ErrorCode.InterfaceFailed, $"Couldn't bind to '{name}'");
        }
    }

    /// <summary>Binding to the device also picks its routes and VRF. Where that is not allowed, its address has to do.</summary>
    private bool TryBindToDevice(Socket socket)
    {
        if (_device is null || !OperatingSystem.IsLinux())
        {
            return false;
        }

        try
        {
            socket.SetRawSocketOption(SolSocket, SoBindToDevice, Encoding.UTF8.GetBytes(_device + "\0"));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
