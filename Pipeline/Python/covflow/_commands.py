"""The tool's commands as functions."""
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ._arrays import write_data, write_maps
from ._errors import InputError
from ._results import PathLike, Results, load
from ._settings import flags, set_options, with_commas
from ._tool import call_tool, check_keywords

Settings = Mapping[str, Any]
Data = PathLike | ArrayLike | Mapping[str, ArrayLike]


def run(
    settings: Settings | PathLike, out: PathLike | None = None, *, overrides: Settings | None = None,
    threads: int | None = None, memory: str | None = None, cache: PathLike | None = None, progress: bool = True,
) -> Results:
    """Starts, resumes or extends a campaign, and returns its results.

    settings is a campaign file, or a dict of the same keys, in which relative paths start in the working folder.
    out is results/NAME by default, after the file or the dict's name. overrides is like --set, as in {"grid.size": 64}.
    An interrupt writes the results so far and then raises KeyboardInterrupt. The same call carries on.
    """
    with tempfile.TemporaryDirectory(prefix="covflow-") as scratch:
        folder = default_folder(settings) if out is None else as_path("out", out)
        file, assignments = campaign_options(settings, Path(scratch), folder / "inputs")
        options = flags({"out": folder, "threads": threads, "memory": memory, "cache": cache})
        call_tool(["run", file, *assignments, *set_options(overrides, folder / "inputs"), *options], progress, Path(scratch))
    return load(folder)


def measure(
    data: Data, other: Data | None = None, *, box: ArrayLike | None = None, mesh: int | None = None,
    statistics: str | Sequence[str] | None = None, weights: ArrayLike | None = None, velocities: ArrayLike | None = None,
    randoms: Data | None = None, random_weights: ArrayLike | None = None, campaign: Settings | PathLike | None = None,
    mask: PathLike | ArrayLike | None = None, nested: bool = False, interlace: bool = True, shot_noise: bool = True,
    settings: Settings | None = None, out: PathLike | None = None, progress: bool = True, **options: Any,
) -> Results:
    """Applies the estimators to data of your own. Each statistic's mean is the measurement.

    data is a file, a 3-D density contrast, positions (N, 3) in Mpc/h, a table of named columns, or HEALPix maps (pixels,) or
    (maps, pixels). other is a second field or catalogue to compare it with, and randoms is the random catalogue of a survey.
    weights and velocities, in km/s, belong to data. campaign is as the settings of run.
    settings is like --set. Further options are those of `covflow measure`, as in redshift=0.5, omega_m=0.31 or counts=True.
    Without out, no files are kept.
    """
    check_keywords("measure", options)
    if randoms is None and random_weights is not None:
        raise InputError("random_weights is given, but randoms is not.")
    with tempfile.TemporaryDirectory(prefix="covflow-") as name:
        scratch = Path(name)
        folder = scratch / "measured" if out is None else as_path("out", out)
        words = ["measure", str(write_data("data", data, scratch, weights, velocities, nested))]
        if other is not None:
            words.append(str(write_data("other", other, scratch)))
        if randoms is not None:
            options["randoms"] = write_data("randoms", randoms, scratch, random_weights)
        if mask is not None:
            options["mask"] = mask if isinstance(mask, (str, os.PathLike)) else write_maps("mask", mask, scratch, nested)
        if campaign is not None:
            options["campaign"], assignments = campaign_options(campaign, scratch, scratch)
            words += assignments
        words += set_options(settings, scratch)
        words += flags({"box": with_commas(box), "mesh": mesh, "statistic": statistics, "out": folder})
        words += flags({"no_interlace": not interlace, "no_shot_noise": not shot_noise})
        call_tool([*words, *flags(options)], progress, scratch)
        return load(folder)


def export(
    results: Results | PathLike, out: PathLike, *, format: str, statistic: str | None = None, k_max: float | None = None,
    multipoles: int | Sequence[int] | None = None, **options: Any,
) -> Path:
    """Writes results as "sacc", "twopoint", "lsstypes" or "text", and returns out. Further options are those of `covflow export`."""
    check_keywords("export", options)
    folder, file = results.folder if isinstance(results, Results) else as_path("results", results), as_path("out", out)
    options.update(format=format, out=file, statistic=statistic, k_max=k_max, multipoles=with_commas(multipoles))
    call_tool(["export", str(folder), *flags(options)], progress=True)
    return file


def as_path(name: str, value: object) -> Path:
    if not isinstance(value, (str, os.PathLike)) or not os.fspath(value).strip():
        raise InputError(f"{name} = {value!r} is not a path.")
    return Path(value).expanduser().absolute()


def default_folder(settings: Settings | PathLike) -> Path:
    if not isinstance(settings, Mapping):
        return Path("results", as_path("settings", settings).stem).absolute()
    name = str(settings.get("name") or "campaign")
    if Path(name).name != name or name == "..":
        raise InputError(f"The name {name!r} cannot be that of a folder. Give out.")
    return Path("results", name).absolute()


def campaign_options(settings: Settings | PathLike, scratch: Path, inputs: Path) -> tuple[str, list[str]]:
    """A campaign file and the options that go with it. A dict is an empty file, with a --set for each key."""
    if not isinstance(settings, Mapping):
        return str(as_path("settings", settings)), []
    empty = scratch / "settings"
    empty.write_text("# The settings are given as options.\n")
    return str(empty), set_options(settings, inputs)
