namespace CovFlow.Tests.Inputs;

public sealed class InputHashTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_file_has_the_digest_of_the_standard() =>
        Assert.Equal("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", InputHash.Of(files.Write("a.txt", "abc")));

    [Fact]
    public void A_folder_depends_on_its_three_files_and_no_others()
    {
        string[] names = ["k_h.txt", "z.txt", "p_k.txt"];
        foreach (string name in names)
            files.Write(name, "1");
        HashSet<string> seen = [InputHash.Of(files.Folder)];

        files.Write("values.txt", "2");
        Assert.Contains(InputHash.Of(files.Folder), seen);
        foreach (string name in names)
        {
            files.Write(name, "2");
            Assert.True(seen.Add(InputHash.Of(files.Folder)));
        }
    }
}
