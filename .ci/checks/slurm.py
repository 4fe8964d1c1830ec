"""Three shards on a real Slurm, one requeued part-way and one warned of its time limit, merge to the bytes of one run.

So do shards that are jobs of their own, with no memory asked for, whose campaign file is spoilt while they wait.
"""
import json
import os
import re
import shutil

from _slurm import call, cluster, enter_own_network, wait_until
from _tool import ROOT, SCRATCH, covflow, overrides

enter_own_network()

REALISATIONS, SHARDS, REQUEUED, OUT_OF_TIME = 3000, 3, 0, 1
NAME = "it's \"$HOME\" `pwd` 100%a \\\n#x"
HOME = SCRATCH / NAME
CAMPAIGN, OUT = HOME / f"{NAME}.toml", HOME / "results"
SETTINGS = [f"realisations={REALISATIONS}", "grid.size=48", "catalogue.density=1e-4", f"name={json.dumps(NAME)}"]
OVERRIDES = overrides(*SETTINGS)


def is_under_way(shard: int) -> bool:
    ledger = OUT / f"shard-{shard}/ledger.bin"
    return ledger.exists() and ledger.stat().st_size > 30_000


def state(job: str) -> str:
    return call("squeue", "--noheader", "--states=all", "--format=%T", "--jobs", job)


def run_without_arrays() -> None:
    few, out = [*OVERRIDES, "--set", "realisations=10"], HOME / "separate"
    covflow("run", CAMPAIGN, "--out", SCRATCH / "few", *few)
    said = call(os.environ["COVFLOW"], "submit", CAMPAIGN, "--shards", 2, "--no-array", "--no-mem", "--out", out, *few, "--", "--hold")
    *shards, merge = re.findall(r"^Submitted job (\d+)", said, re.M)
    CAMPAIGN.write_text("half an edit")
    for job in shards:
        shown = call("scontrol", "show", "job", job)
        assert "ArrayJobId" not in shown and "MinMemoryNode=0" in shown, shown
        call("scontrol", "release", job)
    wait_until("the separate jobs end", lambda: not call("squeue", "--noheader"))
    assert len(shards) == 2 and state(merge) == "COMPLETED", (out / "slurm/merge.log").read_text()
    assert (out / "catalogue_power/samples.npy").read_bytes() == (SCRATCH / "few/catalogue_power/samples.npy").read_bytes()


shutil.copytree(ROOT / "examples/data", HOME / "data")
shutil.copy(ROOT / "examples/box.toml", CAMPAIGN)
os.chdir(HOME)

with cluster():
    said = call(os.environ["COVFLOW"], "submit", CAMPAIGN, "--shards", SHARDS, "--threads", 1, "--out", OUT, *OVERRIDES, "--", "--time=30")
    array, merge = re.findall(r"^Submitted job (\d+)", said, re.M)
    wait_until("a shard has records", lambda: is_under_way(REQUEUED))
    call("scontrol", "requeue", f"{array}_{REQUEUED}")
    wait_until("another has records", lambda: is_under_way(OUT_OF_TIME))
    call("scancel", "--batch", "--signal=USR1", f"{array}_{OUT_OF_TIME}")

    for shard in REQUEUED, OUT_OF_TIME:
        task = f"{array}_{shard}"
        wait_until(f"task {task} is back in the queue", lambda: state(task) == "PENDING")
        status = json.loads(call(os.environ["COVFLOW"], "status", OUT / f"shard-{shard}", "--json"))
        assert 0 < status["completed"] < REALISATIONS // SHARDS, status
        assert state(merge) == "PENDING"
        assert "TimeLimit=00:30:00" in call("scontrol", "show", "job", task)
        # Slurm would hold it for two minutes, and fails a task that starts in the second in which it was requeued.
        call("scontrol", "update", f"JobId={task}", "StartTime=now+3")

    covflow("run", CAMPAIGN, "--out", SCRATCH / "plain", *OVERRIDES)
    wait_until("the queue is empty", lambda: not call("squeue", "--noheader"))
    assert state(merge) == "COMPLETED", (OUT / "slurm/merge.log").read_text()
    run_without_arrays()

assert "Near the time limit" in (OUT / f"slurm/shard-{OUT_OF_TIME}.log").read_text()
for shard in range(SHARDS):
    assert json.loads((OUT / f"shard-{shard}/run.json").read_text())["model"]["cached"]
arrays = [path.relative_to(SCRATCH / "plain") for path in (SCRATCH / "plain").rglob("*.npy")]
assert {"catalogue_power/samples.npy", "catalogue_power/covariance.npy"} <= set(map(str, arrays))
for path in arrays:
    assert (OUT / path).read_bytes() == (SCRATCH / "plain" / path).read_bytes(), path
