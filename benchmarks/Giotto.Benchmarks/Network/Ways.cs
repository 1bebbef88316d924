using System.Diagnostics;
using Giotto.Kernel;
using Giotto.RealTime.Platform;
using Giotto.Tests;
using NATS.Client.Core;

namespace Giotto.Benchmarks;

/// <summary>Two ways to send a value in each period. Both ends share this process, so that one clock can time them.</summary>
internal static class Ways
{
    private const int ChoosingTime = 100_000;

    // The size of a message with one int.
    private const int Payload = 89;

    /// <summary>From a task on one node to the other node. The period, in microseconds, is the task's LET.</summary>
    public static Passage Nodes(NatsServer server, int period, int counted)
    {
        using var folder = new TempFolder();
        var placement = folder.Write("nodes", Placements.Text("Near:near", "Far:far"));
        var arrivals = new Arrivals(period, counted);
        var near = new Near(period, arrivals.Total);
        var far = new Far(period, arrivals.Total);
        EMachine Start(string node)
        {
            var duration = TimeSpan.FromMicroseconds(ChoosingTime + ((long)period * arrivals.Total));
            var options = new MachineOptions { Duration = duration }.Use(near).Use(far);
            options.Node.PlacementFile = placement;
            options.Node.Name = node;
            options.Node.Bus = new NatsBus(server.Url);
            var machine = new EMachine(GiottoApp.Modules.Where(module => module.Name == "Far"), options);
            machine.Start();
            return machine;
        }

        using var receiver = Start("far");
        var clock = receiver.Node!.Clock;
        receiver.Node.OnResult = time =>
        {
            if (time > ChoosingTime)
            {
                // A value is late after the real time at which its LET ends, even if the machine is late itself.
                var isLate = clock.Now > receiver.Origin + (time * Clock.Microsecond);
                arrivals.Note((int)((time - ChoosingTime) / period), isLate);
            }
        };
        using var sender = Start("near");
        var passage = arrivals.Measure(near.Completions, sender.Completion);
        Task.WaitAll(sender.Completion, receiver.Completion);
        return passage with { Skews = arrivals.Between(near.Stamps, far.Stamps) };
    }

    /// <summary>From a thread that publishes to a subscriber, with the client's defaults.</summary>
    public static Passage Bare(NatsServer server, int period, int counted)
    {
        var arrivals = new Arrivals(period, counted);
        var sent = new long[arrivals.Total + 1];
        var exchange = ExchangeAsync(server, period, arrivals, sent);
        var passage = arrivals.Measure(sent, exchange);
        exchange.Wait();
        return passage;
    }

    private static async Task ExchangeAsync(NatsServer server, int period, Arrivals arrivals, long[] sent)
    {
        await using var publisher = new NatsConnection(new NatsOpts { Url = server.Url });
        await using var subscriber = new NatsConnection(new NatsOpts { Url = server.Url });
        await using var subscription = await subscriber.SubscribeCoreAsync<byte[]>("bare");
        await Task.WhenAll(subscriber.PingAsync().AsTask(), publisher.PingAsync().AsTask());
        var clock = PlatformClock.Create();
        var start = clock.Now;
        long DueAt(int number) => start + (number * period * Clock.Microsecond);

        new Thread(() =>
        {
            var payload = new byte[Payload];
            for (var number = 1; number <= arrivals.Total; number++)
            {
                clock.SleepUntil(DueAt(number));
                sent[number] = Stopwatch.GetTimestamp();
                publisher.PublishAsync("bare", payload).AsTask().Wait();
            }
        }).Start();
        var received = 0;
        await foreach (var _ in subscription.Msgs.ReadAllAsync())
        {
            received++;
            arrivals.Note(received, isLate: clock.Now > DueAt(received + 1));
            if (received == arrivals.Total)
            {
                break;
            }
        }
    }
}
