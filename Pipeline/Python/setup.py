"""Publishes the single-file tool into the wheel. COVFLOW_RUNTIME names another platform than this machine's."""
import os
import platform
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[2]

# The oldest glibc and macOS are those that the .NET runtime is linked for.
WHEEL_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-arm64": "macosx_12_0_arm64",
    "osx-x64": "macosx_12_0_x86_64",
    "win-x64": "win_amd64",
}


def choose_runtime() -> str:
    system = {"Darwin": "osx", "Windows": "win"}.get(platform.system(), platform.system().lower())
    machine = platform.machine().lower()
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)
    runtime = os.environ.get("COVFLOW_RUNTIME") or f"{system}-{processor}"
    if runtime not in WHEEL_TAGS:
        raise SystemExit(f"There is no wheel for {runtime}. Set COVFLOW_RUNTIME to one of: {', '.join(WHEEL_TAGS)}.")
    return runtime


class BuildWithTool(build_py):
    def run(self) -> None:
        if shutil.which("dotnet") is None:
            raise SystemExit("Building the wheel needs the .NET 10 SDK, and dotnet is not on PATH. Installing a built wheel does not.")
        package = Path(self.build_lib).resolve() / "covflow"
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        publish = ["dotnet", "publish", "Pipeline/Cli", "-p:PublishProfile=SingleFile", "-r", RUNTIME, "-o", str(package / "bin")]
        subprocess.run(publish, cwd=ROOT, check=True)
        shutil.copy(ROOT / "LICENSE", package)


RUNTIME = choose_runtime()
BUILD = ROOT / "artifacts" / "python" / RUNTIME
BUILD.mkdir(parents=True, exist_ok=True)
setup(
    version=ElementTree.parse(ROOT / "Directory.Build.props").findtext("PropertyGroup/Version", ""),
    cmdclass={"build_py": BuildWithTool},
    options={
        "build": {"build_base": str(BUILD)},
        "egg_info": {"egg_base": os.path.relpath(BUILD)},
        "bdist_wheel": {"plat_name": WHEEL_TAGS[RUNTIME]},
    },
)
