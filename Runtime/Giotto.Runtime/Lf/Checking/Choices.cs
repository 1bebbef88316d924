namespace Giotto.Lf.Checking;

/// <summary>
/// The ways to make one move, by the value of an input, the length of a wait and the results of guessed comparisons.
/// One number holds them all, with a digit for each.
/// </summary>
internal sealed class Choices
{
    // In one move. Each doubles the ways to make it.
    private const int MostGuesses = 12;

    private int _choice;

    // The product of the options of all that has been chosen in this move.
    private int _options = 1;

    /// <summary>
    /// How many the last move has. One choice may lead to further ones, so this grows as they are tried from 0 upwards.
    /// </summary>
    public int Count { get; private set; }

    /// <summary>How many comparisons the last move has guessed.</summary>
    public int Guesses { get; private set; }

    /// <summary>Whether any move has.</summary>
    public bool HasGuessed { get; private set; }

    public void Begin(int choice)
    {
        _choice = choice;
        _options = 1;
        Count = choice == 0 ? 1 : Count;
        Guesses = 0;
    }

    /// <summary>One of so many options.</summary>
    public int Choose(int count)
    {
        var chosen = _choice / _options % count;
        _options *= count;
        Count = Math.Max(Count, _options);
        return chosen;
    }

    public bool Guess()
    {
        HasGuessed = true;
        return ++Guesses <= MostGuesses
            ? Choose(2) == 1
            : throw new SearchLimitException("one step has too many comparisons that depend on the clock");
    }
}
