"""Runs the SDK, and makes projects that take CovFlow from a folder of packages."""
import os
import subprocess
from pathlib import Path

from _tool import SCRATCH


def call(*words: object, folder: Path = SCRATCH, environment: dict[str, str] | None = None) -> str:
    folder.mkdir(exist_ok=True)
    done = subprocess.run(list(map(str, words)), cwd=folder, env=environment, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, f"{words}\n{done.stdout}{done.stderr}"
    return done.stdout


def isolated(name: str) -> dict[str, str]:
    """An environment with a package folder of its own, in which no other build of this version can be waiting."""
    return {**os.environ, "NUGET_PACKAGES": str(SCRATCH / name)}


def take_packages_from(packages: Path, project: Path) -> None:
    """Ours come only from the given folder; the rest from where a build has already put them."""
    dependencies = call("dotnet", "nuget", "locals", "global-packages", "--list").split(": ", 1)[1].strip()
    (project / "nuget.config").write_text(f"""<configuration>
  <packageSources><clear /><add key="ours" value="{packages}" /><add key="others" value="{dependencies}" /></packageSources>
  <packageSourceMapping>
    <packageSource key="ours"><package pattern="CovFlow.*" /></packageSource>
    <packageSource key="others"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>""")
