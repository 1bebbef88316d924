using System.Collections.Concurrent;
using System.Diagnostics;
using Giotto.Distribution;
using Giotto.Kernel;

namespace Giotto;

/// <summary>A bus within one process, with faults for tests to set. They may be changed during a run.</summary>
public sealed class EmbeddedBus : Bus
{
    private readonly ConcurrentDictionary<string, (TimeSpan Offset, double Drift)> _skews = [];
    private readonly Dictionary<string, List<Endpoint>> _subscribers = [];
    private readonly Random _random = new(1);
    private long _delivered;

    /// <summary>How long every message takes at least.</summary>
    public TimeSpan Delay { get; set; }

    /// <summary>Each message takes up to this much longer, at random, and so may overtake others.</summary>
    public TimeSpan Jitter { get; set; }

    /// <summary>The share of messages that are lost, from 0 to 1.</summary>
    public double Loss { get; set; }

    /// <summary>The share of messages that arrive twice, from 0 to 1.</summary>
    public double Duplication { get; set; }

    internal long Delivered => Interlocked.Read(ref _delivered);

    /// <summary>Gives a node that is yet to start a clock that is wrong.</summary>
    /// <param name="node">Its name in the placement.</param>
    /// <param name="offset">How far ahead its clock is.</param>
    /// <param name="drift">How much faster it runs: 0.0001 gains 100 µs a second.</param>
    public void SetSkew(string node, TimeSpan offset, double drift = 0) => _skews[node] = (offset, drift);

    internal override Clock ClockOf(string node, Clock platform) => _skews.TryGetValue(node, out var skew)
        ? new SkewedClock(platform, skew.Offset.Ticks * 100, 1 + skew.Drift)
        : platform;

    internal override BusConnection Connect(
        IReadOnlyList<string> subjects, MessageHandler receive, Action<string> refused, Action? tuneThread = null)
    {
        var endpoint = new Endpoint(this, receive);
        lock (_subscribers)
        {
            foreach (var subject in subjects)
            {
                _subscribers.TryAdd(subject, []);
                _subscribers[subject].Add(endpoint);
            }
        }

        new Thread(() => endpoint.Deliver(tuneThread)) { Name = "Giotto bus", IsBackground = true }.Start();
        return endpoint;
    }

    private void Route(string subject, ReadOnlySpan<byte> message)
    {
        lock (_subscribers)
        {
            if (!_subscribers.TryGetValue(subject, out var endpoints))
            {
                return;
            }

            foreach (var endpoint in endpoints)
            {
                for (var copies = DrawCopies(); copies > 0; copies--)
                {
                    endpoint.Add(message, Delay + (Jitter * _random.NextDouble()));
                }
            }
        }
    }

    private int DrawCopies()
    {
        if (_random.NextDouble() < Loss)
        {
            return 0;
        }

        return _random.NextDouble() < Duplication ? 2 : 1;
    }

    private void Remove(Endpoint endpoint)
    {
        lock (_subscribers)
        {
            _subscribers.Values.ToList().ForEach(list => list.Remove(endpoint));
        }
    }

    private sealed class Endpoint(EmbeddedBus bus, MessageHandler receive) : BusConnection
    {
        private const int Backlog = 65_536;
        private const int Prepared = 256;

        private readonly PriorityQueue<ByteBuffer, (TimeSpan Due, long Order)> _queue = new(Prepared);
        private readonly BufferPool _buffers = new(Prepared);
        private readonly long _start = Stopwatch.GetTimestamp();
        private long _order;
        private bool _isClosed;

        public override bool IsOpen => true;

        public override void Publish(string subject, ReadOnlySpan<byte> message) => bus.Route(subject, message);

        public void Add(ReadOnlySpan<byte> message, TimeSpan delay)
        {
            lock (_queue)
            {
                if (_queue.Count < Backlog)
                {
                    _queue.Enqueue(_buffers.CopyOf(message), (Stopwatch.GetElapsedTime(_start) + delay, _order++));
                    Monitor.Pulse(_queue);
                }
            }
        }

        public void Deliver(Action? tuneThread)
        {
            tuneThread?.Invoke();
            while (Next() is { } message)
            {
                Interlocked.Increment(ref bus._delivered);
                receive(message.Span);
                lock (_queue)
                {
                    _buffers.Return(message);
                }
            }
        }

        public override void Dispose()
        {
            bus.Remove(this);
            lock (_queue)
            {
                _isClosed = true;
                Monitor.Pulse(_queue);
            }
        }

        private ByteBuffer? Next()
        {
            lock (_queue)
            {
                while (!_isClosed)
                {
                    var now = Stopwatch.GetElapsedTime(_start);
                    var wait = _queue.TryPeek(out _, out var first) ? (first.Due - now).TotalMilliseconds : 1_000;
                    if (wait <= 0)
                    {
                        return _queue.Dequeue();
                    }

                    Monitor.Wait(_queue, (int)Math.Ceiling(Math.Min(wait, 1_000)));
                }

                return null;
            }
        }
    }
}
