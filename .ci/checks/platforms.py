"""Wheels build for other platforms, and hold programs of the right kind. That for Arm Linux runs under qemu, with our results."""
import os
import re
import struct
import zipfile
from pathlib import Path

import numpy as np
from _dotnet import call
from _tool import ROOT, SCRATCH, overrides, run
from _wheels import build_wheel

SMALL = ["realisations=4", "grid.size=16", "catalogue.density=1e-4"]
ROUNDING = 1e-4
ELF_ARM64, PE_X64, MACH_ARM64, MACH_BUILD_VERSION, MACH_SIGNATURE = 183, 0x8664, 0x0100000C, 0x32, 0x1D


def program_for(runtime: str, name: str = "covflow") -> tuple[str, Path]:
    """The wheel's name, and the program in it."""
    wheel = build_wheel(runtime)
    with zipfile.ZipFile(wheel) as archive:
        member = archive.getinfo(f"covflow/bin/{name}")
        assert name.endswith(".exe") or member.external_attr >> 16 & 0o111 == 0o111
        program = Path(archive.extract(member, SCRATCH / runtime))
    program.chmod(0o755)
    return wheel.name, program


def check_windows() -> None:
    wheel, program = program_for("win-x64", "covflow.exe")
    image = program.read_bytes()
    (header,) = struct.unpack_from("<I", image, 0x3C)
    assert wheel.endswith("-win_amd64.whl") and struct.unpack_from("<4sH", image, header) == (b"PE\0\0", PE_X64)


def check_macos() -> None:
    wheel, program = program_for("osx-arm64")
    image = program.read_bytes()
    _, processor, _, _, count = struct.unpack_from("<5I", image)
    commands, offset = {}, 32
    for _ in range(count):
        kind, size = struct.unpack_from("<2I", image, offset)
        commands[kind], offset = offset, offset + size
    assert processor == MACH_ARM64 and MACH_SIGNATURE in commands, "Apple's processors run nothing that is not signed."
    _, minor, major = struct.unpack_from("<BBH", image, commands[MACH_BUILD_VERSION] + 12)
    assert wheel.endswith(f"-macosx_{major}_{minor}_arm64.whl"), (wheel, major, minor)


def arm_libraries() -> Path:
    """Debian's own, unpacked in the scratch folder and not installed. They are all that docs/installing.md asks for."""
    state, system = SCRATCH / "apt", SCRATCH / "arm"
    (state / "lists/partial").mkdir(parents=True)
    (state / "status").touch()
    settings = ["APT::Architecture=arm64", "APT::Architectures=arm64", f"Dir::State={state}", f"Dir::State::status={state}/status"]
    apt = ["apt-get", *(f"-o{setting}" for setting in [*settings, f"Dir::Cache={state}"])]
    call(*apt, "update")
    call(*apt, "download", "libc6", "libgcc-s1", "libstdc++6", "libssl3", folder=state)
    for package in state.glob("*.deb"):
        call("dpkg-deb", "--extract", package, system)
    return system


def check_arm_linux() -> None:
    wheel, program = program_for("linux-arm64")
    assert struct.unpack_from("<H", program.read_bytes(), 18) == (ELF_ARM64,)
    versions = re.findall(r"GLIBC_2\.(\d+)", call("readelf", "--version-info", program))
    glibc = max(map(int, versions))
    assert wheel.endswith(f"-manylinux_2_{glibc}_aarch64.whl") and f"glibc 2.{glibc}" in (ROOT / "docs/installing.md").read_text()

    # The runtime writes its compiled code through a second mapping, which qemu does not watch, unless that is turned off.
    emulator = ["qemu-aarch64", "-cpu", "cortex-a72", "-L", arm_libraries(), program]
    call(*emulator, "run", ROOT / "examples/box.toml", "--out", "emulated", "--cache", "none", *overrides(*SMALL),
         environment={"PATH": os.environ["PATH"], "DOTNET_EnableWriteXorExecute": "0"})
    native = run("box", "native", *SMALL)
    for statistic in "field_power", "catalogue_power":
        ours, theirs = (np.load(folder / statistic / "samples.npy") for folder in (native, SCRATCH / "emulated"))
        print(f"{statistic}: Arm differs by {np.max(abs(theirs - ours)) / np.max(ours):.1e} of the largest bin")
        np.testing.assert_allclose(theirs, ours, rtol=0, atol=ROUNDING * np.max(ours))


check_windows()
check_macos()
check_arm_linux()
