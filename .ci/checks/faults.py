"""A hundred kills, rivals without flock, and a full or read-only disk: each campaign must end with the bytes of an undisturbed one."""
import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

from _tool import ROOT, SCRATCH, overrides

KILLS = 100


def command(folder: Path, realisations: int) -> list[object]:
    settings = [
        "grid.size=16", "catalogue.density=2e-5", "spectrum.target='aliased'", "spectrum.alias_order=1", f"realisations={realisations}",
    ]
    return [os.environ["COVFLOW"], "run", ROOT / "examples/box.toml", "--out", folder, *overrides(*settings)]


def attempt(folder: Path, realisations: int) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command(folder, realisations), capture_output=True, text=True)


def results(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for pattern in ("*.npy", "*.txt") for path in folder.rglob(pattern)}


def assert_ends_undisturbed(folder: Path, realisations: int) -> None:
    calm = SCRATCH / f"calm-{realisations}"
    for each in folder, calm:
        assert (done := attempt(each, realisations)).returncode == 0, done.stderr
    assert results(folder) == results(calm) != {}


def size_of(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def kill_often() -> None:
    """Every other kill comes once the ledger has grown; the rest come anywhere from start-up to the writing of the results."""
    folder, moments, wanted = SCRATCH / "killed", random.Random(1), 0
    for kill in range(KILLS):
        wanted += 100
        before = size_of(folder / "ledger.bin")
        with subprocess.Popen(command(folder, wanted), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as tool:
            while kill % 2 and size_of(folder / "ledger.bin") <= before and tool.poll() is None:
                time.sleep(0.002)
            time.sleep(moments.uniform(0, 0.15 if kill % 2 else 0.7))
            tool.kill()
        assert tool.returncode in (-9, 0), tool.returncode
    assert_ends_undisturbed(folder, wanted)


def status_of(folder: Path) -> dict:
    return json.loads(subprocess.run([os.environ["COVFLOW"], "status", folder, "--json"], capture_output=True, check=True).stdout)


def compete_without_flock() -> None:
    """Of two campaigns started together in a new folder, one is refused. The other is seen to run, is killed, and resumes."""
    os.environ["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1"
    folder, endless = SCRATCH / "contested", 10**7
    seeds = [overrides("seed=11"), overrides("seed=12")]
    tools = [subprocess.Popen(command(folder, endless) + seed, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for seed in seeds]
    try:
        deadline = time.monotonic() + 60
        while all(tool.poll() is None for tool in tools) or not size_of(folder / "ledger.bin"):
            assert time.monotonic() < deadline, "Neither run was refused."
            time.sleep(0.01)
        codes = [tool.poll() for tool in tools]
        assert set(codes) == {2, None}, codes
        assert status_of(folder)["state"] == "running"
    finally:
        for tool in tools:
            tool.kill()
            tool.wait()
    assert status_of(folder)["state"] == "stopped"

    status = status_of(folder)
    calm = SCRATCH / "uncontested"
    for each in folder, calm:
        subprocess.run(command(each, status["completed"] + 100) + seeds[codes.index(None)], capture_output=True, check=True)
    assert results(folder) == results(calm) != {}


def use_a_small_disk() -> None:
    disk = SCRATCH / "disk"
    disk.mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=200k", "tmpfs", disk], check=True)
    full = attempt(disk, 2000)
    assert full.returncode == 1 and "No space left" in full.stderr and "are safe" in full.stderr, full.stderr

    subprocess.run(["mount", "-o", "remount,ro", disk], check=True)
    refused = attempt(disk, 2000)
    assert refused.returncode == 2 and "Read-only" in refused.stderr, refused.stderr
    status = status_of(disk)
    assert 0 < status["completed"] < 2000 and f"The {status['completed']} realisations" in full.stderr

    subprocess.run(["mount", "-o", "remount,rw,size=20m", disk], check=True)
    assert_ends_undisturbed(disk, 2000)


if sys.argv[2:] == ["disk"]:
    use_a_small_disk()
else:
    # In a mount namespace of its own, so that the disk ends with the process.
    as_root = ["--map-root-user"] if os.geteuid() else []
    subprocess.run(["unshare", "--mount", *as_root, sys.executable, __file__, SCRATCH, "disk"], check=True)
    kill_often()
    compete_without_flock()
