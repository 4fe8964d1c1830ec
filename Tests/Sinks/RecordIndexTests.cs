using CovFlow.Sinks;
using CsCheck;

namespace CovFlow.Tests.Sinks;

public sealed class RecordIndexTests
{
    [Fact]
    public void Overlapping_runs_agree_with_a_plain_dictionary() =>
        Gen.Select(Gen.Int[0, 150], Gen.Int[1, 4], Gen.Int[1, 30], Gen.Int[0, 1]).Array[0, 12].ForAll(runs =>
        {
            var index = new RecordIndex();
            var firstSlots = new SortedDictionary<long, long>();
            long slot = 0;
            foreach (var (first, stride, count, damagedSlots) in runs)
            {
                for (int i = 0; i < count; i++, slot++)
                {
                    index.Add(first + i * stride, slot);
                    firstSlots.TryAdd(first + i * stride, slot);
                }
                slot += damagedSlots;
            }

            Assert.Equal(firstSlots.Count, index.Count);
            Assert.Equal(firstSlots.Select(entry => (entry.Key, entry.Value)), index.InOrder());
            Assert.Equal(firstSlots.Keys, Enumerable.Range(-5, 300).Select(value => (long)value).Where(index.Contains));
        }, cases: 500);

    [Fact]
    public void A_shard_takes_one_entry_however_long_it_is()
    {
        var index = new RecordIndex();
        long slot = 0;
        for (int shard = 0; shard < 3; shard++)
        {
            for (long realisation = shard; realisation < 100_000; realisation += 3)
                index.Add(realisation, slot++);
        }
        Assert.Equal(100_000, index.Count);
        Assert.Equal(3, index.Entries);
    }
}
