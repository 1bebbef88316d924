using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Isolation;

/// <summary>
/// Takes what a <see cref="FeedWriter"/> has written, on the machine's thread and straight from the shared memory.
/// An instant without a feed pays for one read.
/// </summary>
internal sealed class FeedReader : InputSource
{
    private readonly LatestRecord _feeds;

    // Null for an input of another node.
    private readonly Port?[] _inputs;
    private readonly PortCodec _codec = new();
    private long _applied;

    public FeedReader(LatestRecord feeds, Catalog catalog, Machine machine)
    {
        var here = Catalog.InputsOf(machine);
        _feeds = feeds;
        _inputs = [.. catalog.Inputs.Select(name => here.GetValueOrDefault(name))];
        Array.ForEach(_inputs, input => (input as ISensor)?.Sampler.PrepareOverride());
    }

    public override void ApplyValues(Machine machine)
    {
        if (_feeds.TryTake())
        {
            Apply(new RecordReader(_feeds.Current));
        }
    }

    private void Apply(RecordReader record)
    {
        var serial = _applied;
        while (!record.AtEnd)
        {
            serial = record.Long();
            var input = _inputs[record.Index(_inputs.Length)];
            if (serial <= _applied || input is null)
            {
                record.Skip();
            }
            else if (input is ISensor { Sampler: var sampler })
            {
                _codec.Read(sampler.PrepareOverride(), ref record);
                sampler.UseOverride();
            }
            else
            {
                var parameter = ((IParameterPort)input).Parameter;
                _codec.Read(parameter.Latest, ref record);
                parameter.SetFrom(parameter.Latest);
            }
        }

        _applied = serial;
        _feeds.Receipt = (int)serial;
    }
}
