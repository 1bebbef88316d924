using Giotto.Compiler.Lf.Checking;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Lf;

// A message passes from a temporary of the sender's frame to one of the receiver's.
internal sealed partial class ProcessWriter
{
    // The conditions of the guards that examine their messages, and the site of each.
    private readonly ActionText _conditions;
    private readonly List<int> _conditionSites = [];

    private static bool IsSwitched(Guard guard) => guard is { Condition: not null, Examines: false };

    private static string Passing(Message message, string buffer) => $"symbol: {message.Symbol.Id}, sends: {Literal(message.Sends)}, "
        + (buffer.Length == 0 ? "0, 0" : $"t.OffsetOf(ref {buffer}), {message.Symbol.Values.Sum(type => type.Size)}");

    private static void Unload(ExpressionWriter writer, Message message, string buffer)
    {
        for (var index = 0; !message.Sends && index < message.Values.Count; index++)
        {
            writer.Store(message.Values[index], message.Values[index], LfNames.Part(buffer, message.Symbol, index));
        }
    }

    private int SiteOf(Message message) => _sites.Of(message.Span, message.Symbol, message.Site.IsIdle);

    private string BufferFor(Message message) => message.Values.Count == 0 ? "" : _temporaries.Take(
        LfNames.Of(message.Symbol),
        message.Symbol.Values.Sum(type => type.Size),
        _process.Module.Clock.TimesIn(message.Symbol));

    private void Load(Message message, string buffer)
    {
        for (var index = 0; message.Sends && index < message.Values.Count; index++)
        {
            _text.Add(
                ExpressionWriter.Assignment(LfNames.Part(buffer, message.Symbol, index), message.Values[index], _expressions.Value(message.Values[index])));
        }
    }

    private void Communicate(Message message)
    {
        var buffer = BufferFor(message);
        Load(message, buffer);
        var port = _expressions.Value(message.Port);
        _text.Suspend(resume => $"{resume} if (!t.Communicate({port}, {Passing(message, buffer)}, {SiteOf(message)})) return;");
        Unload(_expressions, message, buffer);
    }

    // All that a guard needs is computed first, since that may call processes which communicate. A guard whose
    // condition is false computes nothing else, and has the channel -1.
    private void Choose(Select select)
    {
        var mark = _temporaries.Mark;
        var guards = select.Guards.Select(guard => (
            Guard: guard, Buffer: BufferFor(guard.Message), Channel: _temporaries.Take(guard.Message.Port.Type),
                Start: _text.NewLabel(), Body: _text.NewLabel())).ToList();
        guards.ForEach(item => Prepare(item.Guard, item.Buffer, item.Channel));
        foreach (var (index, (guard, buffer, channel, _, _)) in guards.Select((item, index) => (index, item)))
        {
            _text.Source = guard.Message.Span;
            _text.Add($"{(IsSwitched(guard) ? $"if ({channel} >= 0) " : "")}"
                + $"t.Guard({index}, {channel}, {Passing(guard.Message, buffer)}, examines: {Literal(guard.Examines)}, {SiteOf(guard.Message)});");
        }

        _text.Source = select.Span;
        _text.Suspend(resume => $"{resume} if (!t.Select({_sites.Of(select.Span, isIdle: select.Site.IsIdle)})) return;");
        _text.Hidden(
            $"{_expressions.Reload} switch (t.TakeChoice()) {{ {string.Concat(guards.Select((item, index) => $"case {index}: goto {item.Start}; "))}}}");
        var chosen = _text.NewLabel();
        foreach (var (index, (guard, buffer, _, start, _)) in guards.Select((item, index) => (index, item)))
        {
            var inner = _temporaries.Mark;
            _text.Source = guard.Message.Span;
            _text.Label(start);
            Unload(_expressions, guard.Message, buffer);
            Release(inner);
            _text.Hidden($"key = {index}; goto {chosen};");
            WriteCondition(guard, buffer);
        }

        var end = _text.NewLabel();
        _text.Label(chosen);
        Release(mark);
        _text.Hidden($"switch (key) {{ {string.Concat(guards.Select((item, index) => $"case {index}: goto {item.Body}; "))}}}");
        foreach (var (guard, _, _, _, body) in guards)
        {
            _text.Label(body);
            Write(guard.Body);
            _text.Hidden($"goto {end};");
        }

        _text.Label(end);
    }

    private void Prepare(Guard guard, string buffer, string channel)
    {
        var (mark, end) = (_temporaries.Mark, _text.NewLabel());
        if (IsSwitched(guard))
        {
            _text.Add($"if (!{Decide(guard.Condition!, "holds")}) {{ {channel} = -1; goto {end}; }}");
        }

        _text.Source = guard.Message.Span;
        Load(guard.Message, buffer);
        _text.Add($"{channel} = {_expressions.Value(guard.Message.Port)};");
        Release(mark);
        _text.Label(end);
    }

    // The variables get the message for as long as the condition takes, and then what they had.
    private void WriteCondition(Guard guard, string buffer)
    {
        if (!guard.Examines)
        {
            return;
        }

        var (mark, label) = (_temporaries.Mark, _conditions.NewLabel());
        var writer = new ExpressionWriter(_process, _conditions, _temporaries, _sites, isCondition: true);
        _conditionSites.Add(SiteOf(guard.Message));
        _conditions.ResumeAt(label);
        _conditions.Label(label);
        _conditions.Source = guard.Condition!.Span;
        Stack<string> undo = [];
        foreach (var (target, index) in guard.Message.Values.Select((target, index) => (target, index)))
        {
            var place = writer.Place(target, pins: true);
            undo.Push(ExpressionWriter.Assignment(place, target, writer.Kept(target, place)));
            _conditions.Hidden(ExpressionWriter.Assignment(place, target, LfNames.Part(buffer, guard.Message.Symbol, index)));
        }

        _conditions.Add($"holds = {writer.Value(guard.Condition)};");
        _conditions.Hidden($"{string.Join(" ", undo)} {_temporaries.Release(mark)} return holds;");
    }
}
