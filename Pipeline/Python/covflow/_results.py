"""Reads a results folder."""
import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError
from ._statistic import JOINT, Array, Statistic

PathLike = str | os.PathLike[str]
LARGE_FILE_BYTES = 64 << 20


class Results(Mapping[str, Statistic]):
    """The statistics of a campaign or a measurement, by name, as they were when they were loaded."""

    def __init__(self, folder: Path, record: dict[str, Any], statistics: dict[str, Statistic]) -> None:
        self.folder = folder
        #: All of run.json.
        self.record = record
        self._statistics = statistics

    def __getitem__(self, name: str) -> Statistic:
        if name not in self._statistics:
            raise KeyError(f"There is no statistic {name} here. There are: {', '.join(self)}.")
        return self._statistics[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._statistics)

    def __len__(self) -> int:
        return len(self._statistics)

    def __repr__(self) -> str:
        return "\n  ".join([f"Results, {self.state}:", *map(repr, self.values())])

    @property
    def state(self) -> str:
        """planned, running, stopped, finished, failed or measured."""
        return str(self.record.get("state"))

    @property
    def settings(self) -> dict[str, Any]:
        """With the defaults filled in."""
        return dict(self.record.get("settings") or {})

    @property
    def warnings(self) -> list[str]:
        return list(self.record.get("warnings") or [])

    def join(self, *parts: Statistic) -> Statistic:
        """Statistics of these results, cut or whole, end to end, with the covariance between them."""
        if not parts:
            raise InputError("Give join the statistics to put together.")
        for part in parts:
            whole = self._statistics.get(part.name)
            is_own = whole is not None and part.rows.max() < len(whole) and np.array_equal(whole.samples[:, part.rows], part.samples)
            if not is_own or part.name == JOINT:
                raise InputError(f"{part.name} is not one of the single statistics of these results, so it cannot be joined here.")
        if len({part.name for part in parts}) == 1:
            return self[parts[0].name]._take(np.concatenate([part.rows for part in parts]))
        if JOINT not in self:
            raise InputError("These results have no joint covariance. Only a campaign with several statistics does.")
        joint = self[JOINT]
        listed = re.findall(r"(\d+) = ([^\s,]+?)(?:,|\.$)", "\n".join(joint.notes), re.M)
        rows_of = {name: np.flatnonzero(joint["statistic"] == int(number)) for number, name in listed}
        return joint._take(np.concatenate([rows_of[part.name][part.rows] for part in parts]))


def load(folder: PathLike) -> Results:
    """Reads what run, merge, plan or measure wrote in a folder."""
    path = Path(folder).expanduser().absolute()
    if not (path / "run.json").is_file():
        remedy = f"Load {path.parent}, and take [{path.name!r}]." if (path / "summary.txt").is_file() else "It has no run.json."
        raise InputError(f"{path} is not a results folder. {remedy}")
    try:
        record = json.loads((path / "run.json").read_text(encoding="utf-8"))
        names = sorted(summary.parent.name for summary in path.glob("*/summary.txt"))
        if record["state"] == "measured":
            # An earlier measurement may have left other statistics.
            names = [name for name in names if name in record["settings"].get("statistics", names)]
        statistics = {name: read_statistic(path / name, record) for name in names}
    except (OSError, EOFError, ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path} cannot be read: {error}. The command that made it writes its files again.") from error
    if not statistics:
        raise InputError(f"{path} has no results yet. A run writes them when it ends or is stopped, and shards must be merged.")
    return Results(path, record, statistics)


def read_statistic(folder: Path, record: dict[str, Any]) -> Statistic:
    lines = (folder / "summary.txt").read_text(encoding="utf-8").splitlines()
    *notes, names = [line[1:].strip() for line in lines if line.startswith("#")]
    table = np.loadtxt(lines, ndmin=2)
    arrays = {file.stem: read_array(file) for file in sorted(folder.glob("[!.]*.npy")) if file.stem != "precision"}
    samples = arrays.pop("samples", np.empty((0, len(table))))

    counted = re.search(r", from (\d+) realisation", notes[0])
    if samples.shape[1:] != (len(table),) or (counted and int(counted[1]) != len(samples)):
        raise ValueError(f"summary.txt and samples.npy of {folder.name} disagree, as when a run is writing them or was killed")
    settings = record.get("settings") or {}
    return Statistic(
        name=folder.name, columns=dict(zip(names.split(), table.T, strict=True)), samples=samples, arrays=arrays,
        independent_draws=count_draws(folder.name, len(samples), notes, record), tracers=tracer_names(notes, settings),
        notes=tuple(notes), rows=np.arange(len(table), dtype=np.intp))


def read_array(file: Path) -> Array:
    """Large files are mapped. The tool replaces files by renaming, which leaves a mapped one as it was, but fails on Windows."""
    is_mapped = file.stat().st_size > LARGE_FILE_BYTES and os.name != "nt"
    return np.asarray(np.load(file, mmap_mode="c" if is_mapped else None))


def count_draws(name: str, realisations: int, notes: list[str], record: dict[str, Any]) -> int:
    """The tool's own count: a shard or a merge may hold realisations without their partners. Older folders record none."""
    if stated := re.search(r"from (\d+) independent draws", " ".join(notes)):
        return int(stated[1])
    is_paired = ((record.get("settings") or {}).get("modes") or {}).get("paired")
    was_counted = "independent_draws" in (record.get("convergence") or {}).get(name, {})
    return (realisations + 1) // 2 if is_paired and not was_counted else realisations


def tracer_names(notes: list[str], settings: dict[str, Any]) -> tuple[str, ...]:
    for note in notes:
        if "number the tracers: " in note:
            return tuple(re.findall(r"\d+ is (.+?)(?:, |\.$)", note))
    return tuple(str(tracer.get("name", number)) for number, tracer in enumerate(settings.get("tracers") or []))
