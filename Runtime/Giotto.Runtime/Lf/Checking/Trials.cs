using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

/// <summary>Questions that are answered by running code. Each leaves the world in the state that was entered.</summary>
internal static class Trials
{
    /// <summary>Whether a move can be made, or traps, with any choice.</summary>
    public static bool CanMake(this World world, Move move) => Try(world, () =>
    {
        for (var choice = 0; choice == 0 || choice < world.Choices.Count; choice++)
        {
            if (world.Make(move, choice))
            {
                return true;
            }
        }

        return false;
    });

    /// <summary>Whether a process that waits at its END would do more than end, if those that it created did.</summary>
    public static bool HasWorkLeft(this World world, int joiner) => Try(world, () =>
    {
        for (var process = world.ProcessAt(joiner); process.Base > LfProcess.Root;)
        {
            process.HeaderAt(process.Base).Children = 0;
            process.State = ProcessState.Ready;
            world.Resume(process, 1);

            // It is back in its caller. A made-up child stops that at its own END, if it comes straight there.
            process.HeaderAt(process.Base).Children = 1;
            var work = world.Resume(process, 1);
            if (work != Engine.ActionCost || process.State is not (ProcessState.Joining or ProcessState.Done))
            {
                return true;
            }
        }

        return false;
    });

    // A trap is something that happens, and so a yes.
    private static bool Try(World world, Func<bool> question)
    {
        var story = world.Story;
        world.Story = null;
        world.Undo();
        world.Choices.Begin(0);
        try
        {
            return question();
        }
        catch (LfTrap)
        {
            return true;
        }
        finally
        {
            world.Story = story;
            world.Undo();
            world.Choices.Begin(0);
        }
    }
}
