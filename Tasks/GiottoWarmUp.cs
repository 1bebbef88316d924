using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Source;

namespace Giotto.Tasks;

/// <summary>
/// Runs the compiler on a small module in the background, once in a process. Nearly all that the other tasks take for a small
/// project is the JIT's time, and this spends it while MSBuild restores and resolves references.
/// </summary>
public sealed class GiottoWarmUp : Microsoft.Build.Utilities.Task
{
    private const string Sample = """
        module Sample { // of the usual parts
          const limit = 1.5;
          sensor double s uses get;
          actuator double a := 0 uses set;
          task t [wcet=1ms] { input double i; output double o := 0; state int n; uses f(i, o, n); }
          start mode m [period=10ms] { task [2] t(s); actuator [1] a := t.o; mode [1] if g(s) then rest; }
          mode rest [1ms] { }
        }
        """;

    private static int _hasBegun;

    /// <inheritdoc/>
    public override bool Execute()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref _hasBegun, 1) == 0)
        {
            _ = Task.Run(Rehearse);
        }

        return true;
    }

    private static void Rehearse()
    {
        var compiler = new FileCompiler();
        compiler.Add(new SourceFile("Sample.tdl", Sample));
        compiler.Compile();
        TimingAnalysis.Run(compiler, new AnalysisRequest("Sample"));
    }
}
