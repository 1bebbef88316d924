namespace Giotto.ECode.Sections;

/// <summary>A section that adds fields to some entries of one table: a list of rising ids, each with its fields.</summary>
internal abstract class TableSection<T>(string name) : ExtensionSection(name)
{
    public override bool IsNeeded(ECodeModule module) => TableOf(module).Any(HasFields);

    public override void Write(ECodeModule module, ByteWriter file)
    {
        var table = TableOf(module);
        var ids = Enumerable.Range(0, table.Count).Where(id => HasFields(table[id])).ToList();
        file.List(ids, id => WriteFields(table[id], file.Int(id)));
    }

    public override ECodeModule Read(ECodeModule module, ByteReader file)
    {
        var table = TableOf(module).ToArray();
        var previous = ECodeModule.None;
        for (var left = file.Count(); left > 0; left--)
        {
            var id = file.Int();
            if (id <= previous || id >= table.Length)
            {
                throw file.Damaged($"in the section '{Name}', the id {id} is out of range or out of order");
            }

            table[id] = ReadFields(table[id], file);
            if (!HasFields(table[id]))
            {
                throw file.Damaged($"the section '{Name}' adds nothing to the id {id}");
            }

            previous = id;
        }

        return WithTable(module, table);
    }

    protected abstract IReadOnlyList<T> TableOf(ECodeModule module);

    protected abstract ECodeModule WithTable(ECodeModule module, IReadOnlyList<T> table);

    protected abstract bool HasFields(T entry);

    protected abstract ByteWriter WriteFields(T entry, ByteWriter file);

    protected abstract T ReadFields(T entry, ByteReader file);
}
