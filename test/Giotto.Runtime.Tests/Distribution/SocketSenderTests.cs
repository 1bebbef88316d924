using System.Net;
using System.Net.Sockets;
using System.Text;
using Giotto.Nats;

namespace Giotto.Runtime.Tests.Distribution;

[TestClass]
public sealed class SocketSenderTests
{
    [TestMethod]
    public void AServerThatDoesNotReadCostsWholeMessagesAndNeverBlocks()
    {
        const int Messages = 400;
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { SendBufferSize = 65_536 };
        socket.Connect(listener.LocalEndpoint);
        using var server = listener.AcceptTcpClient();
        var sender = new SocketSender(socket);
        var thread = new Thread(sender.Run) { IsBackground = true };
        thread.Start();

        static string Payload(int number) => $"{number:D3}".PadRight(100_000, 'x');

        sender.Publish("early", "no handshake"u8);
        sender.SendCommands("PI"u8);
        sender.Publish("early", "within a command"u8);
        sender.SendCommands("NG\r\n"u8);
        for (var number = 0; number < Messages; number++)
        {
            sender.Publish("a.b", Encoding.ASCII.GetBytes(Payload(number)));
        }

        sender.SendCommands("PONG\r\n"u8);
        server.ReceiveTimeout = (int)Pair.Patience.TotalMilliseconds;
        using var reader = new StreamReader(server.GetStream());
        Assert.AreEqual("PING", reader.ReadLine());
        List<int> numbers = [];
        for (string? line; (line = reader.ReadLine()) != "PONG";)
        {
            Assert.AreEqual("PUB a.b 100000", line);
            var payload = reader.ReadLine()!;
            numbers.Add(int.Parse(payload[..3], null));
            Assert.AreEqual(Payload(numbers[^1]), payload);
        }

        // The backlog holds 4 MB.
        Assert.IsInRange(40, Messages - 1, numbers.Count);
        CollectionAssert.AreEqual(numbers.Distinct().Order().ToList(), numbers);
        sender.Close();
        Assert.IsTrue(thread.Join(Pair.Patience));
    }
}
