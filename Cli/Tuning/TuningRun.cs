using System.Diagnostics;
using System.Text;
using Giotto.Cli.Tuning.Model;
using Giotto.Cli.Tuning.Search;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Source;
using Giotto.Text;

namespace Giotto.Cli.Tuning;

/// <summary>One search for the offsets and LETs of a program, and the sources that come of it.</summary>
internal sealed class TuningRun
{
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private readonly Dictionary<string, Phasing> _phasings = [];
    private readonly Dictionary<int, Goal> _goalOfChain = [];
    private readonly Tuner? _tuner;

    /// <param name="compiler">The sources, compiled.</param>
    /// <param name="analysis">Theirs, with no error in its request. The search changes the windows of its model.</param>
    /// <param name="request">What is asked.</param>
    public TuningRun(FileCompiler compiler, TimingAnalysis analysis, TuningRequest request)
    {
        Request = request;
        Steps = new Steps(request.Effort * 1_000_000L, ShowProgress);
        Judge = new Judge(analysis, request.Margin, Steps);
        var knobs = new KnobSet(analysis.Model, WrittenActivity.FinderIn(compiler.Modules), MayChangeLet);
        List<Goal> goals = [];
        Steps.OnePartOf(4, () =>
        {
            // No window gives a background task a deadline.
            foreach (var (index, chain) in analysis.Chains.Index()
                .Where(item => !item.Item.Tasks.Any(task => task.Slots.Exists(slot => slot.IsBackground))))
            {
                goals.Add(new Goal(goals.Count, chain, request.AimOf(index), knobs, PhasingOf));
                _goalOfChain[index] = goals[^1];
            }
        });
        Table = new Timetable(knobs.All, goals, Steps);
        Judge.SettleMargins(Table, knobs);
        _tuner = new Tuner(Table, knobs, Judge, Steps);
        IsSafe = _tuner.Run();
    }

    public TuningRequest Request { get; }

    public Steps Steps { get; }

    public Judge Judge { get; }

    public Timetable Table { get; }

    /// <summary>If not, nothing else about the result counts.</summary>
    public bool IsSafe { get; }

    /// <summary>No timing has a shorter worst reaction.</summary>
    public long LeastWorst =>
        Table.Goals.Where(goal => goal.Aim != Aim.Budget).Select(_tuner!.LeastOf).DefaultIfEmpty().Max();

    public IEnumerable<Knob> Changed => Table.Knobs.Where(knob => knob.Timing != knob.Written);

    /// <summary>No timing gives less to the chain at this place in the analysis.</summary>
    public long LeastOf(int chain) => _tuner!.LeastOf(_goalOfChain[chain]);

    /// <summary>The files that have changed, before and after.</summary>
    public List<EditedSource> EditedSources() =>
    [
        .. from knob in Changed
           from place in knob.Places
           from change in place.Changes(knob.Written, knob.Timing)
           group change by place.File into changes
           select new EditedSource(changes.Key, Apply(changes.Key, changes)),
    ];

    private static string Apply(SourceFile file, IEnumerable<TextChange> changes)
    {
        var text = new StringBuilder();
        var done = 0;
        foreach (var change in changes.OrderBy(change => change.Span.Start))
        {
            text.Append(file.Text, done, change.Span.Start - done).Append(change.Text);
            done = change.Span.End;
        }

        return text.Append(file.Text, done, file.Text.Length - done).ToString();
    }

    private bool MayChangeLet(Slot slot) =>
        !Request.KeepsLets && slot.Task.Wcet is not null && Judge.NodeOf(slot).ProvesLets;

    private Phasing PhasingOf(Window[] windows)
    {
        var rates = string.Join(' ', windows.Select(window => $"{window.Period}/{window.Frequency}"));
        if (!_phasings.TryGetValue(rates, out var phasing))
        {
            phasing = Phasing.Of(windows, Steps);
            _phasings[rates] = phasing;
        }

        return phasing;
    }

    private void ShowProgress(double share)
    {
        if (_sinceProgress.ElapsedMilliseconds > 1_000)
        {
            var best = _tuner?.BestScore is { } score ? $" The worst reaction so far is {Wording.Time(score.Worst)}." : "";
            Request.Analysis.Progress($"Tuning: {(int)(100 * share)}% of the effort is spent.{best}");
            _sinceProgress.Restart();
        }
    }
}

/// <summary>A source, and its text after tuning.</summary>
internal sealed record EditedSource(SourceFile Original, string Text);
