using System.Globalization;
using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>Answers the reads of a device as the <c>read</c> rows of their time say, in order for each address.</summary>
internal sealed class RecordedReads
{
    private readonly Dictionary<(bool IsMemory, uint Address), Queue<byte[]>> _answers = [];
    private long _time = -1;

    public Dictionary<string, IInput> Inputs => new()
    {
        [RowFormatter.NameOfRead(isMemory: false)] = new Row(this, isMemory: false),
        [RowFormatter.NameOfRead(isMemory: true)] = new Row(this, isMemory: true),
    };

    public bool TryAnswer(long time, uint address, bool isMemory, Span<byte> value)
    {
        if (time != _time
            || !_answers.TryGetValue((isMemory, address), out var answers)
            || !answers.TryDequeue(out var answer)
            || answer.Length != value.Length)
        {
            return false;
        }

        answer.CopyTo(value);
        return true;
    }

    private void Add(long time, bool isMemory, uint address, byte[] value)
    {
        if (time != _time)
        {
            _answers.Clear();
            _time = time;
        }

        if (!_answers.TryGetValue((isMemory, address), out var answers))
        {
            _answers[(isMemory, address)] = answers = [];
        }

        answers.Enqueue(value);
    }

    private sealed class Row(RecordedReads reads, bool isMemory) : ITimedInput
    {
        private long _time;

        public bool IsText => false;

        public string? TakeTime(long time)
        {
            _time = time;
            return null;
        }

        public void Parse(ValueText text, bool apply)
        {
            string? row = "";
            text.Text(ref row);
            if (row!.Trim('[', ']').Split(" 0x") is not [var number, var bytes]
                || !uint.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var address)
                || bytes.Length % 2 != 0
                || !bytes.All(char.IsAsciiHexDigit))
            {
                text.Require(false, "an address and its bytes, as in [1016 0x41]");
            }
            else if (apply)
            {
                reads.Add(_time, isMemory, address, Convert.FromHexString(bytes));
            }
        }
    }
}
