"""What every check shares: the tool under test, the checkout and a scratch folder."""
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SCRATCH = Path(sys.argv[1])


def covflow(*words: object) -> None:
    done = subprocess.run([os.environ["COVFLOW"], *map(str, words)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def overrides(*settings: str) -> list[str]:
    return [word for setting in settings for word in ("--set", setting)]


def run(example: str, name: str, *settings: str) -> Path:
    """Runs an example with overrides, and returns its results folder."""
    covflow("run", ROOT / "examples" / f"{example}.toml", "--out", SCRATCH / name, *overrides(*settings))
    return SCRATCH / name


def summary(folder: Path, statistic: str) -> dict[str, np.ndarray]:
    path = folder / statistic / "summary.txt"
    names = [line for line in path.read_text().splitlines() if line.startswith("#")][-1].split()[1:]
    return dict(zip(names, np.loadtxt(path, ndmin=2).T))
