using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using CovFlow.Cli;

namespace CovFlow.Tests.Campaigns;

public sealed class SetUpProgressTests
{
    [Fact]
    public async Task Progress_reaches_subscribers_and_the_page_as_text()
    {
        LiveView? view = null;
        string page = "";
        CampaignRun run = new Campaign(Samples.Fields(realisations: 4)).CreateRun(new()
        {
            Threads = 1,
            ExtraSetUp = setUp =>
            {
                setUp.Progress("fitting <b>", 0.25);
                SpinWait.SpinUntil(() => view!.Current.SetUp is not null, TimeSpan.FromMinutes(1));
                page = Panels.Progress(view!.Current).Markup;
            },
        });
        using (view = new LiveView(run))
        {
            Task<SetUpProgress> last = run.SetUpProgress.ToTask();
            await run.RunAsync();
            Assert.Equal(new SetUpProgress("fitting <b>", 0.25), await last);
        }

        Assert.Contains("fitting &lt;b&gt;, 25%", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Plain_lines_are_rare()
    {
        int[] shown = await ProgressDisplay.Rarely(Observable.Range(0, 20), second => TimeSpan.FromSeconds(second)).ToArray();
        Assert.Equal([2, 7, 12, 17], shown);
    }
}
