namespace CovFlow.Tests.Campaigns;

public class ResourceTests
{
    [Theory]
    [InlineData("0::/job/task", "sys/fs/cgroup/job/memory.max", "sys/fs/cgroup/job/task/memory.max", "max")]
    [InlineData("3:cpu:/\n7:memory:/job/task", "sys/fs/cgroup/memory/job/memory.limit_in_bytes",
        "sys/fs/cgroup/memory/job/task/memory.limit_in_bytes", "9223372036854771712")]
    public void The_limit_of_an_enclosing_cgroup_holds(string membership, string job, string task, string unlimited)
    {
        using var root = new TestFiles();
        (string, string)[] system =
            [("proc/self/cgroup", membership), ("proc/meminfo", "MemAvailable:   8000 kB"), (job, "5000000"), (task, unlimited)];
        foreach (var (path, text) in system)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(root.PathOf(path))!);
            root.Write(path, text + "\n");
        }

        Assert.Equal(new MemoryLimit(5_000_000, "the cgroup limit"), MemoryLimit.Find(6_000_000, root.Folder));
        Assert.Equal(4_000_000, MemoryLimit.Find(4_000_000, root.Folder).Bytes);
        root.Write(job, unlimited);
        Assert.Equal(8000 * 1024, MemoryLimit.Find(null, root.Folder).Bytes);
    }

    [Fact]
    public void With_no_proc_the_memory_in_use_is_not_counted_as_free()
    {
        using var root = new TestFiles();
        long free = MemoryLimit.Find(null, root.Folder).Bytes;
        GCMemoryInfo memory = GC.GetGCMemoryInfo();

        // The load is known in whole hundredths of the total, and this process is part of it.
        bool loadShows = Environment.WorkingSet > memory.TotalAvailableMemoryBytes / 100;
        Assert.InRange(free, 1, memory.TotalAvailableMemoryBytes - (loadShows ? 1 : 0));
    }

    [Fact]
    public void Memory_decides_how_many_run_at_once_and_depends_on_neither_realisations_nor_objects()
    {
        CampaignSettings settings = Samples.Fields(128).WithObjects();
        ResourcePlan roomy = Plan(settings, null);
        Assert.Equal(4, roomy.AtOnce);
        Assert.Equal(roomy.PeakBytes, Plan(settings.WithObjects(0.5) with { Realisations = 1_000_000 }, null).PeakBytes);
        Assert.Equal(1, Plan(settings, roomy.PeakBytes - (3 * roomy.Workspace.Bytes)).AtOnce);
        Expect.Refusal(() => Plan(settings, roomy.PeakBytes - (3 * roomy.Workspace.Bytes) - 1), "grid.size = 128 needs");

        static ResourcePlan Plan(CampaignSettings settings, long? memory) =>
            ResourcePlan.For(new Blueprint(settings), new() { Threads = 4, MemoryBytes = memory });
    }

    [Theory]
    [InlineData("8GiB", 8L << 30)]
    [InlineData("8G", 8L << 30)]
    [InlineData("1.5 mib", 3L << 19)]
    [InlineData("2GB", 2_000_000_000)]
    [InlineData("8", 0)]
    [InlineData("-1G", 0)]
    public void Sizes_are_read_as_people_write_them(string text, long expected) =>
        Assert.Equal((expected > 0, expected), (ByteSize.TryParse(text, out long bytes), bytes));
}
