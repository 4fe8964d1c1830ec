"""The steps of docs/installing.md, outside the checkout: the tool, a host program and the single file."""
import os
import platform
import shutil
import zipfile
from pathlib import Path

import numpy as np
from _docs import code_block
from _dotnet import call, isolated, take_packages_from
from _tool import ROOT, SCRATCH

LIBRARIES = [f"CovFlow.{name}" for name in ("Numerics", "Models", "Stages", "Mocks", "Sinks", "Inputs", "Campaigns")]
SMALL = ["--set", "realisations=20", "--set", "grid.size=32", "--set", "catalogue.density=1e-4"]
SOURCE, PACKAGES = SCRATCH / "covflow", SCRATCH / "packages"
ISOLATED = isolated("restored")


def copy_source() -> None:
    """As a clone would, but with the changes that are not committed yet."""
    for name in call("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", folder=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, SOURCE / name)


def pack() -> str:
    """Returns the version."""
    call("dotnet", "pack", "covflow", "-o", "packages")
    version = call("dotnet", "msbuild", SOURCE / "Pipeline/Cli", "-getProperty:Version").strip()
    assert {path.name for path in PACKAGES.iterdir()} == {f"{name}.{version}.nupkg" for name in [*LIBRARIES, "CovFlow.Cli"]}
    for name in LIBRARIES:
        with zipfile.ZipFile(PACKAGES / f"{name}.{version}.nupkg") as package:
            assert {"README.md", f"lib/net10.0/{name}.dll", f"lib/net10.0/{name}.xml"} <= set(package.namelist())
            assert '<license type="expression">MIT</license>' in package.read(f"{name}.nuspec").decode()
    assert f"--version {version}\n" in (ROOT / "docs/installing.md").read_text()
    return version


def first_campaign(tool: Path, folder: Path, environment: dict[str, str] | None = None) -> bytes:
    call(tool, "init", folder=folder, environment=environment)
    call(tool, "run", "box.toml", *SMALL, folder=folder, environment=environment)
    assert np.load(folder / "results/box/catalogue_power/samples.npy").shape == (20, 15)
    script = call(tool, "submit", "box.toml", "--shards", 2, "--dry-run", *SMALL, folder=folder, environment=environment)
    assert f"covflow=('{tool.resolve()}')" in script, script
    return (folder / "results/box/catalogue_power/covariance.npy").read_bytes()


def run_host(version: str) -> None:
    host = SCRATCH / "host"
    call("dotnet", "new", "console", "-o", host, "--no-restore", "--no-update-check")
    take_packages_from(PACKAGES, host)
    (host / "Program.cs").write_text(code_block("installing.md", "csharp"))
    call("dotnet", "add", "package", "CovFlow.Campaigns", "--version", version, folder=host, environment=ISOLATED)
    assert "50 realisations, 15 bins" in call("dotnet", "run", folder=host, environment=ISOLATED)
    assert np.load(host / "results/field_power/covariance.npy").shape == (15, 15)


def publish_single_file() -> Path:
    runtime = {"x86_64": "linux-x64", "aarch64": "linux-arm64"}[platform.machine()]
    call("dotnet", "publish", "covflow/Pipeline/Cli", "-p:PublishProfile=SingleFile", "-r", runtime, "-o", "bin")
    assert os.listdir(SCRATCH / "bin") == ["covflow"]
    return SCRATCH / "bin/covflow"


copy_source()
packed_version = pack()
single_file = publish_single_file()
shutil.rmtree(SOURCE)

call("dotnet", "tool", "install", "CovFlow.Cli", "--tool-path", "tools", "--source", "packages", environment=ISOLATED)
from_tool = first_campaign(SCRATCH / "tools/covflow", SCRATCH / "with_tool")
run_host(packed_version)

# A program that is not self-contained would still find the machine's .NET, so the host's trace must say that it is.
trace = SCRATCH / "host_trace.txt"
bare = {"PATH": "", "COVFLOW_CACHE": "none", "DOTNET_HOST_TRACE": "1", "DOTNET_HOST_TRACEFILE": str(trace)}
assert first_campaign(single_file, SCRATCH / "with_single_file", bare) == from_tool
assert "Executing as a self-contained app" in trace.read_text()
