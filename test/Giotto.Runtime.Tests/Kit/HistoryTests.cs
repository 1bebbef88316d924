using Giotto.Testing;

namespace Giotto.Runtime.Tests.Kit;

/// <summary>The rig counts up every 10 ms from -1, and sums its level. The watcher copies its sensors every millisecond.</summary>
[TestClass]
public sealed class HistoryTests
{
    [TestMethod]
    public void AHistoryHasEachChangeAtItsTime()
    {
        using var run = StartRig();
        var drive = run.Record(() => run.Module.Drive);
        var mode = run.Record(() => run.Module.Mode);
        run.Advance(Ms(35));

        Assert.AreEqual("0:-1 10:1 20:2 30:3", Text(drive));
        Assert.AreEqual("15:1 20:2", Text(drive.From(Ms(15)).Until(Ms(29))));
        Assert.AreEqual((1, 2, 3), (drive.At(Ms(19.999)), drive.At(Ms(20)), drive.At(Ms(35))));
        Assert.AreEqual("0:Normal", Text(mode));
        Assert.Contains("lacks 36 ms", Assert.Throws<ArgumentOutOfRangeException>(() => drive.At(Ms(36))).Message);
    }

    [TestMethod]
    public void RecordingChangesNoRowOfARun()
    {
        static List<string> RowsOf(Action<Simulation<Rig>> prepare)
        {
            List<string> rows = [];
            using var run = Simulation.Start<Rig>(options => rows = options.Use(new Script { Level = 100 }).Record());
            prepare(run);
            run.Advance(Ms(250));
            return rows;
        }

        Lines.AreEqual(RowsOf(_ => { }), RowsOf(run => run.Record(() => run.Module.Drive)));
    }

    [TestMethod]
    public void ASensorFollowsAFunctionOfTime()
    {
        using var run = StartRig();
        run.Follow(time => run.Module.Level = (int)time.TotalMilliseconds);
        run.Advance(Ms(40));
        Assert.AreEqual(0 + 10 + 20 + 30, run.Module.Fast.Sum);
    }

    [TestMethod]
    public void AStepIsSeenByTheInstantOfItsTimeAndByNoEarlierOne()
    {
        using var run = StartRig();
        run.Follow(level => run.Module.Level = level, (Ms(20), 7), (Ms(0), 1), (Ms(30.001), 50));
        var level = run.Record(() => run.Module.Level);
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Level == 50, Ms(100)));
        Assert.AreEqual(Ms(30.001), run.Now);

        run.Advance(Ms(20));
        Assert.AreEqual(1 + 1 + 7 + 7 + 50, run.Module.Fast.Sum);
        Assert.AreEqual("0:1 20:7 30.001:50", Text(level));
        Assert.Throws<ArgumentOutOfRangeException>(() => run.Follow(value => run.Module.Level = value, (Ms(50), 1)));
    }

    [TestMethod]
    public void AStepRaisesAnEventAtItsOwnTime()
    {
        List<string> rows = [];
        using var run = Simulation.Start<Press>(options => rows = options.Use(new Script()).Record());
        run.Follow(amount => run.Module.RaiseStroke(amount), (Ms(3), 5), (Ms(40), 2));
        var total = run.Record(() => run.Module.Total);
        run.Advance(Ms(60));
        Assert.AreEqual("3:5 40:2", rows.Of("Press.stroke"));
        Assert.AreEqual("0:0 13:5 50:7", Text(total));
    }

    [TestMethod]
    public void AFailureShowsTheValuesAroundItBesideTheOtherHistories()
    {
        using var run = StartRig();
        run.Module.Level = 2;
        var drive = run.Record(() => run.Module.Drive);
        run.Record(() => run.Module.Fast.Sum, "sum");
        run.Advance(Ms(100));
        drive.Always(value => value <= 10);
        drive.Until(Ms(59)).Never(value => value > 5);

        Assert.AreEqual(
            """
            At 60 ms, run.Module.Drive is 6. It must never meet 'value => value > 5'.

               time   run.Module.Drive  sum
               20 ms  2                 4
               30 ms  3                 6
               40 ms  4                 8
               50 ms  5                 10
            >  60 ms  6                 12
               70 ms  7                 14
               80 ms  8                 16
            """.ReplaceLineEndings("\n"),
            Failure(() => drive.Never(value => value > 5)));
        Assert.StartsWith("At 0", Failure(() => drive.Always(value => value >= 0)));
    }

    [TestMethod]
    public void AReactionIsTimedFromEachCause()
    {
        using var run = StartWatcher();
        run.Follow(value => run.Module.Left = value, (Ms(2.5), 1), (Ms(5), 0), (Ms(7.2), 1));
        var cause = run.Record(() => run.Module.Left);
        var effect = run.Record(() => run.Module.LeftSeen);
        run.Advance(Ms(7.5));
        TimeSpan Check(double within) => effect.Reaches(seen => seen == 1, Ms(within), cause.When(left => left == 1));

        Assert.Contains("after 7.2 ms. The history ends before that, at 7.5 ms.", Failure(() => Check(1)));
        run.Advance(Ms(5));
        Assert.AreEqual(Ms(0.8), Check(0.8));
        Assert.Contains("after 7.2 ms. It took 800 us.", Failure(() => Check(0.799)));
        Assert.Contains("It had not by 12.5 ms.", Failure(() => effect.Reaches(seen => seen == 2, Ms(12.5))));
        Assert.Contains("nothing was checked", Failure(() => effect.Reaches(_ => true, Ms(1), cause.When(left => left == 2))));
    }

    [TestMethod]
    public void SettlingMeansStayingInTheBand()
    {
        using var run = StartWatcher();
        run.Follow(value => run.Module.Left = value, (Ms(2), 10), (Ms(3), 14), (Ms(5), 9), (Ms(6), 11), (Ms(20), -1));
        var root = run.Record(() => Math.Sqrt(run.Module.LeftSeen));
        run.Advance(Ms(10));

        Assert.AreEqual(Ms(5), root.SettlesBetween(3, 3.4, within: Ms(5)));
        Assert.AreEqual(Ms(1), root.From(Ms(4)).SettlesBetween(3, 3.4, within: Ms(3)));
        Assert.Contains("must stay between 3 and 3.4 from 2 ms on", Failure(() => root.SettlesBetween(3, 3.4, Ms(2))));
        Assert.Contains("Advance further", Failure(() => root.SettlesBetween(3, 3.4, Ms(10))));

        run.Advance(Ms(10));
        Assert.Contains("At 20 ms, Math.Sqrt(run.Module.LeftSeen) is NaN.", Failure(() => root.SettlesBetween(3, 3.4, Ms(5))));
    }

    [TestMethod]
    public void TheEndOfARunAddsTheSafeValue()
    {
        var run = Simulation.Start<Furnace>(options => options.Use(new Logbook()));
        var burner = run.Record(() => run.Module.Burner);
        run.Advance(Ms(10));
        run.Dispose();
        Assert.AreEqual("0:1 10:20 10:-1", Text(burner));
    }

    [TestMethod]
    public void AStructWithAnInlineArrayIsComparedAndShown()
    {
        using var run = Simulation.Start<Press>(options => options.Use(new Script()));
        var path = run.Record(() => run.Module.Last);
        run.Advance(Ms(5));
        Assert.HasCount(1, path.Changes);

        using var echo = Simulation.Start<Echo>();
        echo.Module.P = default(Parcel) with { Grade = 'q' };
        var parcel = echo.Record(() => echo.Module.OutP);
        echo.Advance(Ms(50));
        Assert.Contains("Grade=", Failure(() => parcel.Never(value => value.Grade == 'q')));
    }

    [TestMethod]
    public void AnExceptionOfTheTestsOwnCodeIsNotBlamedOnTheProgram()
    {
        using var run = StartRig();
        run.Follow(time => run.Module.Level = time == Ms(20) ? throw new FormatException() : 1);
        Assert.ThrowsExactly<FormatException>(() => run.Advance(Ms(50)));
        Assert.AreEqual(Ms(20), run.Now);
    }

    private static Simulation<Rig> StartRig() => Simulation.Start<Rig>(options => options.Use(new Script()));

    private static Simulation<Watcher> StartWatcher() => Simulation.Start<Watcher>(options => options.Use(new Script()));

    private static string Failure(Action check) => Assert.ThrowsExactly<CheckFailedException>(check).Message;

    private static string Text<T>(History<T> history) => string.Join(
        ' ', history.Changes.Select(change => FormattableString.Invariant($"{change.Time.TotalMilliseconds}:{change.Value}")));
}
