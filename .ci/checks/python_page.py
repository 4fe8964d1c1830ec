"""The wheel installs where there is numpy and no .NET. There docs/python.md gives the likelihood it promises, and the tests pass."""
import sys
from pathlib import Path

import h5py
import numpy as np
from _docs import code_blocks
from _dotnet import call
from _tool import ROOT, SCRATCH, summary
from _wheels import build_wheel

VENV, WORK, TRACE = SCRATCH / "venv", SCRATCH / "work", SCRATCH / "host_trace.txt"
BARE = {"PATH": str(VENV / "bin"), "HOME": str(SCRATCH), "COVFLOW_CACHE": "none", "PYTHONDONTWRITEBYTECODE": "1"}

CLAIMS = """
n, p = power.samples.shape
assert n == 200 and 5 < p < len(results["catalogue_power"])
np.testing.assert_allclose(data.mean, power.samples[0], rtol=1e-4)

# About their own mean, the samples' χ² sums to p (n − p − 2) exactly.
centred = power.samples - power.samples.mean(0) + power.expected
np.testing.assert_allclose(sum(-2 * log_likelihood(1.0, mock) for mock in centred), p * (n - p - 2), rtol=1e-9)

amplitudes = np.linspace(0.5, 1.5, 201)
fits = [amplitudes[np.argmax([log_likelihood(amplitude, mock) for amplitude in amplitudes])] for mock in power.samples]
assert abs(np.mean(fits) - 1) < 4.5 * np.std(fits) / np.sqrt(n), (np.mean(fits), np.std(fits))
"""


def inside(*words: object, **environment: str) -> str:
    return call(*words, folder=WORK, environment={**BARE, **environment})


def install(wheel: Path) -> None:
    """Of the system's packages, only numpy is let in."""
    call(sys.executable, "-m", "venv", VENV)
    (packages,) = VENV.glob("lib/python*/site-packages")
    system = Path(np.__file__).parents[1]
    for path in system / "numpy", *system.glob("numpy-*-info"):
        (packages / path.name).symlink_to(path)
    inside("pip", "install", "--no-index", wheel)
    assert (packages / "covflow/py.typed").exists()


def check_hdf5() -> None:
    """PureHDF uses reflection, which a single file might not allow."""
    small = ["realisations=2", "grid.size=32", "catalogue.density=1e-4", "output.format=hdf5"]
    inside("covflow", "init", DOTNET_HOST_TRACE="1", DOTNET_HOST_TRACEFILE=str(TRACE))
    assert "Executing as a self-contained app" in TRACE.read_text()
    inside("covflow", "run", "box.toml", "--out", "kept", *(word for setting in small for word in ("--set", setting)))
    with h5py.File(WORK / "kept/catalogues/000000.hdf5") as kept, h5py.File(WORK / "copy.h5", "w") as copy:
        copy.create_dataset("Position", data=np.column_stack([kept[axis] for axis in "XYZ"]), compression="gzip")
    inside("covflow", "measure", "copy.h5", "--box", 600, "--mesh", 32, "--out", "copy")
    first = np.load(WORK / "kept/catalogue_power/samples.npy")[0]
    np.testing.assert_allclose(summary(WORK / "copy", "catalogue_power")["mean"], first, atol=1e-4 * np.max(first))


install(build_wheel())
WORK.joinpath("page.py").write_text("\n".join([*code_blocks("python.md", "python"), CLAIMS]))
inside("python", "page.py")
assert h5py.is_hdf5(WORK / "poles.h5")
inside("python", "-m", "unittest", "discover", ROOT / "Pipeline/Python/tests")
check_hdf5()
