using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Giotto.Diagnostics;
using Giotto.Isolation;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli.Monitor;

/// <summary>The command <c>monitor</c>. Standard output gets only the address, so that a script can take it.</summary>
internal sealed class MonitorCommand(TextWriter output, TextWriter errors)
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(5);

    public Command Create()
    {
        var name = new Argument<string>("name") { Description = "What the app was given as --monitor NAME." };
        var port = new Option<int>("--port") { Description = "The port on loopback. The default is any that is free.", HelpName = "N" };
        port.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !ushort.TryParse(token.Value, out _))
            {
                result.AddError($"--port needs a number from 0 to {IPEndPoint.MaxPort}.");
            }
        });
        var command = new Command("monitor", "Serve a live page of a running app, until Ctrl-C.") { name, port };
        command.SetAction(call => Serve(call.GetRequiredValue(name), call.GetValue(port)).GetAwaiter().GetResult());
        return command;
    }

    private async Task<int> Serve(string name, int port)
    {
        try
        {
            using var follower = new Follower(new MonitorFolder(name), errors.WriteLine);
            await using var server = new MonitorServer(follower, port, AnswerTime);
            await server.Start();
            await output.WriteLineAsync(server.Address);
            follower.Start();
            await server.WaitForSignal();
            return Success;
        }
        catch (GiottoException error)
        {
            await errors.WriteLineAsync(error.Diagnostic);
        }
        catch (Exception error) when (error.GetBaseException() is SocketException cause)
        {
            var reason = cause.SocketErrorCode == SocketError.AddressAlreadyInUse ? "it is in use" : cause.Message.TrimEnd('.');
            await errors.WriteLineAsync($"{Diagnostic.About(Diagnostic.CommandLine, ProjectErrors.CannotServe(port, reason))}");
        }

        return WrongCall;
    }
}
