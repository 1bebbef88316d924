using System.Text;
using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

/// <summary>The steps of a counterexample, as lines of the source and the messages that pass.</summary>
internal sealed class Story
{
    private readonly List<(List<string> Lines, StringBuilder Printed)> _steps = [([], new())];

    /// <summary>What was printed before the first step.</summary>
    public string Opening => Printed(_steps[0].Printed).FirstOrDefault() ?? "";

    public IEnumerable<string> Steps =>
        _steps.Skip(1).Select(step => string.Join('\n', step.Lines.Concat(Printed(step.Printed))));

    public void Runs(LfProcess process) =>
        Add(process.Site < 0 ? $"{process.Code.Process.Name} #{process.Id} computes" : Engine.Describe(process, process.Site));

    public void Communicates(
        MoveKind kind, LfProcess process, Offer offer, LfProcess? sender, Offer sent, ReadOnlySpan<byte> message)
    {
        var shown = Engine.SiteOf(process, offer.Site).Symbol!.Show(message.ToArray(), 0);
        Add(kind switch
        {
            MoveKind.Rendezvous => $"{shown} passes",
            MoveKind.Host => $"The host {(offer.Sends ? "receives" : "sends")} {shown}",
            MoveKind.Interrupt => $"The interrupt Int{offer.Channel - 1} comes",
            _ => offer.Sends ? $"{shown} expires" : $"The clock says {shown}",
        });
        _steps[^1].Lines.AddRange(sender is null ? [] : [Engine.Describe(sender, sent.Site)]);
        _steps[^1].Lines.Add(Engine.Describe(process, offer.Site));
    }

    public void Refuses() => _steps[^1].Lines.Add("Its condition does not hold, and a tick passes");

    public void Reads(ReadOnlySpan<byte> value) =>
        _steps[^1].Lines.Add($"The device gives {new LfShape('U', value.Length).Show(value.ToArray(), 0)}");

    public void Prints(ReadOnlySpan<byte> text) =>
        _steps[^1].Printed.Append(_steps[^1].Printed.Length < 200 ? Encoding.Latin1.GetString(text) : "");

    private static IEnumerable<string> Printed(StringBuilder text) =>
        text.Length == 0 ? [] : [$"It prints {Text.Wording.Quote(text.ToString().Trim())}"];

    private void Add(string line) => _steps.Add(([line], new()));
}
