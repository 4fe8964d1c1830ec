"""What worked with the release still works: its examples, its folders, and a host program compiled against its packages."""
import json
import os
import shutil
import subprocess
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
from _dotnet import call, isolated, take_packages_from
from _tool import ROOT, SCRATCH, overrides, summary

RELEASE = "63ba627"
SOURCE, OLD_PACKAGES, NEW_PACKAGES = SCRATCH / "release", SCRATCH / "old_packages", SCRATCH / "new_packages"
OLD, NEW = SOURCE / "artifacts/bin/CovFlow.Cli/release/CovFlow.Cli", Path(os.environ["COVFLOW"])
LARGEST_GRID, FIRST_RUN, EXTENDED = 64, 4, 6
ROUNDING = 1e-5
# The release subtracted Poisson noise from these examples' particles, which have none.
CORRECTED = {"itam", "lagrangian", "paired"}


def build_release() -> None:
    SOURCE.mkdir()
    call("git", "archive", "-o", SCRATCH / "release.tar", RELEASE, folder=ROOT)
    call("tar", "-xf", SCRATCH / "release.tar", folder=SOURCE)
    call("dotnet", "pack", "-o", OLD_PACKAGES, folder=SOURCE)


def run(tool: Path, example: Path, folder: Path, realisations: int) -> subprocess.CompletedProcess[str]:
    size = min(LARGEST_GRID, tomllib.loads(example.read_text())["grid"]["size"])
    words = [tool, "run", example, "--out", folder, *overrides(f"realisations={realisations}", f"grid.size={size}")]
    return subprocess.run(list(map(str, words)), env={**os.environ, "COVFLOW_CACHE": "none"}, capture_output=True, text=True)


def finish(tool: Path, example: Path, folder: Path, realisations: int) -> Path:
    done = run(tool, example, folder, realisations)
    assert done.returncode == 0, f"{example.name}: {done.stderr}"
    return folder


def assert_same(old: np.ndarray, new: np.ndarray, what: object) -> None:
    assert old.shape == new.shape, f"{what} has the shape {new.shape}, and had {old.shape}"
    assert np.all(np.abs(new - old) <= ROUNDING * np.abs(old).max(axis=0)), f"{what} has changed"


def assert_contains(old: dict[str, Any], new: dict[str, Any], what: str) -> None:
    for key, value in old.items():
        assert key in new, f"{what}.{key} is gone"
        if isinstance(value, dict):
            assert_contains(value, new[key], f"{what}.{key}")
        else:
            assert new[key] == value, f"{what}.{key} was {value}, and is {new[key]}"


def compare_layouts(old: Path, new: Path) -> None:
    """Every file, column and key is still there, and every setting resolves as it did."""
    for path in old.rglob("*"):
        assert (new / path.relative_to(old)).exists(), f"{path.relative_to(old)} is no longer written"
    for path in old.glob("*/summary.txt"):
        before, after = (list(summary(folder, path.parent.name)) for folder in (old, new))
        assert after[:len(before)] == before, f"The columns of {path} were {before}, and are {after}"
    before_run, after_run = (json.loads((folder / "run.json").read_text()) for folder in (old, new))
    assert set(before_run) <= set(after_run) and set(before_run["model"]) <= set(after_run["model"])
    assert_contains({**before_run["settings"], "realisations": EXTENDED}, after_run["settings"], f"{old.name}: settings")


def compare_kept_arrays(old: Path, new: Path) -> None:
    for path in [*old.glob("catalogues/*.npy"), *old.glob("fields/*.npy")]:
        assert_same(np.load(path), np.load(new / path.relative_to(old)), path)


def compare_samples(old: Path, new: Path) -> bool:
    """The old folder's realisations against the first of the new one's. Returns whether they have the same bytes."""
    pairs = {path: (np.load(path), np.load(new / path.relative_to(old))) for path in old.glob("*/samples.npy")}
    assert pairs, f"{old} has no samples"
    for path, (before, after) in pairs.items():
        assert_same(before, after[:len(before)], path)
    return all(np.array_equal(before, after[:len(before)]) for before, after in pairs.values())


def check_corrected(example: Path, old: Path, new: Path) -> None:
    """The samples differ by the noise alone, and the old folder is refused with the reason, untouched."""
    grid = json.loads((old / "run.json").read_text())["settings"]["grid"]
    noise = (grid["box"] / grid["size"]) ** 3
    before, after = (np.load(folder / "catalogue_power/samples.npy")[:FIRST_RUN] for folder in (old, new))
    assert np.allclose(after - before, noise, rtol=0.02), f"{example.stem} differs by more than its shot noise"
    assert np.ptp(after - before, axis=0).max() < ROUNDING * noise, f"{example.stem} differs by more than a constant"
    ledger = (old / "ledger.bin").read_bytes()
    refused = run(NEW, example, old, EXTENDED)
    assert refused.returncode == 2 and "shot noise" in refused.stderr, refused.stderr
    assert (old / "ledger.bin").read_bytes() == ledger
    print(f"{example.stem}: corrected, and not extended")


def check_example(example: Path) -> None:
    old = finish(OLD, example, SCRATCH / "old" / example.stem, FIRST_RUN)
    new = finish(NEW, example, SCRATCH / "new" / example.stem, EXTENDED)
    compare_layouts(old, new)
    compare_kept_arrays(old, new)
    call(NEW, "status", old)
    call(NEW, "report", old)
    if example.stem in CORRECTED:
        check_corrected(example, old, new)
        return
    same_bytes = compare_samples(old, new)
    compare_samples(new, finish(NEW, example, old, EXTENDED))
    print(f"{example.stem}: {'the same bytes' if same_bytes else 'the same to rounding'}, and extended")


def project(name: str, packages: Path, contents: str) -> Path:
    folder = SCRATCH / name
    folder.mkdir()
    take_packages_from(packages, folder)
    (folder / f"{name}.csproj").write_text(f"""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>true</ImplicitUsings></PropertyGroup>
  <ItemGroup><PackageReference Include="CovFlow.Campaigns" Version="*" /></ItemGroup>
  {contents}
</Project>""")
    return folder


def launch(host: Path, name: str, packages: Path) -> np.ndarray:
    """The numbers that the compiled host prints when it runs on these packages."""
    folder = project(name, packages, f"""<PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>
      <ItemGroup><Reference Include="{host}" /></ItemGroup>""")
    (folder / "Program.cs").write_text("await ReleasedHost.RunAsync(args[0], args[1]);")
    table = SOURCE / "examples/data/class_linear_z1.dat"
    printed = call("dotnet", "run", "--", table, "results", folder=folder, environment=isolated(packages.name + "_restored"))
    return np.array(printed.split(), float)


def check_host() -> None:
    call("dotnet", "pack", "--no-build", "-o", NEW_PACKAGES, f"-p:ReleasedPackages={OLD_PACKAGES}", folder=ROOT)
    library = project("ReleasedHost", OLD_PACKAGES, "")
    shutil.copy(Path(__file__).with_name("released_host.cs"), library)
    call("dotnet", "build", "-o", "built", folder=library, environment=isolated("old_packages_restored"))
    host = library / "built/ReleasedHost.dll"
    before, after = launch(host, "on_old", OLD_PACKAGES), launch(host, "on_new", NEW_PACKAGES)
    assert len(before) > 20 and np.allclose(after, before, rtol=ROUNDING, atol=0), f"The host printed {before}, and now {after}"


build_release()
for released_example in sorted(SOURCE.glob("examples/*.toml")):
    check_example(released_example)
check_host()
