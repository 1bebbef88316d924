using System.Collections.Concurrent;
using System.Text;
using Giotto.App;
using Giotto.Compiler.Tests.RandomPrograms;

namespace Giotto.Compiler.Tests.Replays;

/// <summary>A run with threads of its own, and all that it shows.</summary>
internal sealed class ObservedRun
{
    private readonly ConcurrentQueue<string> _rows = [];
    private readonly ConcurrentQueue<string> _warnings = [];
    private readonly StringBuilder _printed = new();

    public ObservedRun(IEnumerable<ModuleDefinition> modules, RunKind kind, Action<MachineOptions> configure)
    {
        var options = new MachineOptions { Duration = TimeSpan.FromMilliseconds(40), Output = new StringWriter(_printed) };
        options.Listeners.Add(row => _rows.Enqueue(row.ToString()));
        configure(options);
        Run = new ProgramRun(modules, options, kind, _warnings.Enqueue, new Views.Mailbox());
        if (!Run.Load())
        {
            Run.Completion.GetAwaiter().GetResult();
        }
    }

    public ProgramRun Run { get; }

    public IEnumerable<string> Rows => _rows;

    public IEnumerable<string> Warnings => _warnings;

    public string Printed => _printed.ToString();

    public async Task<ObservedRun> Complete()
    {
        Run.Start();
        await RandomCase.Finish(Run.Completion);
        return this;
    }
}
