"""The manual's links lead somewhere, and its examples run, on small grids. Other checks run the rest of its pages."""
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from _docs import code_blocks
from _tool import ROOT, SCRATCH, covflow

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SMALL = ["--set", "realisations=20", "--set", "grid.size=32", "--set", "catalogue.density=1e-4"]
# The full-size benchmarks and checks take an hour. These are their quickest parts.
QUICK = {
    "ratios": ["field"], "resources": ["field"], "soak": ["200"], "validate": ["kaiser"], "covariance": ["lognormal-field"],
    "kernels": ["--list", "flat"],
}


def anchors(page: Path) -> set[str]:
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


def check_links(page: Path) -> None:
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{page.name}: {path}#{anchor}"


def small_for(line: str) -> list[str]:
    """A survey's grid and density follow from its randoms."""
    return SMALL[:2] if "spectroscopic.toml" in line else SMALL


def run_line(line: str) -> None:
    words = shlex.split(line, comments=True)
    if words[:4] == ["dotnet", "run", "--project", "Perf"]:
        command = words[words.index("--") + 1]
        program = ROOT / "artifacts/bin/CovFlow.Perf/release/CovFlow.Perf"
        subprocess.run([program, command, *QUICK[command]], check=True)
    elif words[:4] == ["dotnet", "run", "--project", "Pipeline/Cli"]:
        covflow(*words[words.index("--") + 1:], *small_for(line))
    elif words[0] == "covflow":
        command, *rest = [found for word in words[1:] for found in (sorted(map(str, Path().glob(word))) if "*" in word else [word])]
        small = small_for(line) if command in ("run", "submit") else []
        covflow(command, *small, *(["--dry-run"] if command == "submit" else []), *rest)
    else:
        assert words[:2] in (["git", "clone"], ["dotnet", "pack"], ["dotnet", "tool"], ["dotnet", "test"]), f"No check runs: {line}"


def enter_folder(name: str) -> None:
    """A folder with all that the examples name."""
    shutil.copytree(ROOT / "examples", SCRATCH / name / "examples")
    os.chdir(SCRATCH / name)
    shutil.copy("examples/data/class_linear_z1.dat", "pk.dat")
    covflow("init")


def run_embedding() -> None:
    enter_folder("host")
    shutil.rmtree("examples/Service")
    libraries = [path for path in Path(os.environ["COVFLOW"]).parent.glob("*.dll") if path.stem != "CovFlow.Cli"]
    Path("host.csproj").write_text(f"""<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>true</ImplicitUsings></PropertyGroup>
      <ItemGroup><Reference Include="{';'.join(map(str, libraries))}" /></ItemGroup></Project>""")
    Path("Program.cs").write_text("\n".join(code_blocks("embedding.md", "csharp")))
    done = subprocess.run(["dotnet", "run"], capture_output=True, text=True)
    assert done.returncode == 0 and "200/200" in done.stdout and len(done.stdout.splitlines()) > 200, done.stdout + done.stderr


for page in PAGES:
    check_links(page)
    name = os.path.relpath(page, ROOT / "docs")
    is_run_elsewhere = name == "installing.md" or page.parent.name == "tutorials"
    for number, block in enumerate([] if is_run_elsewhere else code_blocks(name, "sh")):
        enter_folder(f"{page.stem}-{number}")
        if "covflow init" in block:
            os.remove("box.toml")
        for line in block.splitlines():
            run_line(line)
    for number, block in enumerate(code_blocks(name, "toml")):
        enter_folder(f"{page.stem}-toml-{number}")
        is_whole = "[grid]" in block
        Path("box.toml").write_text(block if is_whole else Path("box.toml").read_text() + block)
        covflow("run", "box.toml", *(SMALL[:2] if is_whole else SMALL))
run_embedding()
