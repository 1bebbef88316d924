using System.Text;
using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

/// <summary>The steps of a counterexample, as lines of the source and the messages that pass.</summary>
/// <param name="isTimed">Whether there is a clock, against which time-outs count down.</param>
internal sealed class Story(bool isTimed)
{
    private readonly List<(List<string> Lines, StringBuilder Printed)> _steps = [([], new())];
    private readonly Dictionary<(MoveKind, Site?, Site?), int> _kinds = [];

    /// <summary>For each step a number from 1, which it shares with those that differ only in their values.</summary>
    public List<int> Kinds { get; } = [];

    /// <summary>What was printed before the first step.</summary>
    public string Opening => Printed(_steps[0].Printed).FirstOrDefault() ?? "";

    public IEnumerable<string> Steps =>
        _steps.Skip(1).Select(step => string.Join('\n', step.Lines.Concat(Printed(step.Printed))));

    public void Runs(LfProcess process)
    {
        if (process.Site < 0)
        {
            Add($"{process.Code.Process.Name} #{process.Id} computes", MoveKind.Run);
        }
        else
        {
            Add(Engine.Describe(process, process.Site), MoveKind.Run, Engine.SiteOf(process, process.Site));
        }
    }

    public void Waits(int? ticks) => Add(ticks is { } known ? Passing(known) : "Time passes", MoveKind.Wait);

    public void Overruns(int ticks) => _steps[^1].Lines.Add($"{Passing(ticks)} in this work");

    public void Communicates(
        MoveKind kind, LfProcess process, Offer offer, LfProcess? sender, Offer sent, ReadOnlySpan<byte> message)
    {
        var shown = Engine.SiteOf(process, offer.Site).Symbol!.Show(message.ToArray(), 0);
        var line = kind switch
        {
            MoveKind.Rendezvous => $"{shown} passes",
            MoveKind.Host => $"The host {(offer.Sends ? "receives" : "sends")} {shown}",
            MoveKind.Interrupt => $"The interrupt Int{offer.Channel - 1} comes",
            _ when offer.Sends => isTimed ? "The time-out expires" : $"{shown} expires",
            _ => isTimed ? $"The clock says {shown}" : "The clock is read",
        };
        Add(line, kind, Engine.SiteOf(process, offer.Site), sender is null ? null : Engine.SiteOf(sender, sent.Site));
        _steps[^1].Lines.AddRange(sender is null ? [] : [Engine.Describe(sender, sent.Site)]);
        _steps[^1].Lines.Add(Engine.Describe(process, offer.Site));
    }

    public void Reads(ReadOnlySpan<byte> value, LfShape? layout)
    {
        layout ??= value.Length <= sizeof(uint)
            ? new LfShape('U', value.Length)
            : new LfShape(value.Length, new LfShape('U', 1));
        _steps[^1].Lines.Add($"The device gives {layout.Show(value.ToArray(), 0)}");
    }

    public void Prints(ReadOnlySpan<byte> text) =>
        _steps[^1].Printed.Append(_steps[^1].Printed.Length < 200 ? Encoding.Latin1.GetString(text) : "");

    private static IEnumerable<string> Printed(StringBuilder text) =>
        text.Length == 0 ? [] : [$"It prints {Text.Wording.Quote(text.ToString().Trim())}"];

    private static string Passing(int ticks) => $"{Text.Wording.Number(ticks)} ms {(ticks == 1 ? "passes" : "pass")}";

    private void Add(string line, MoveKind kind, Site? site = null, Site? partner = null)
    {
        _steps.Add(([line], new()));
        _kinds.TryAdd((kind, site, partner), _kinds.Count + 1);
        Kinds.Add(_kinds[(kind, site, partner)]);
    }
}
