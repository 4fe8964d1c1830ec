"""Builds the Python package's wheels."""
import os
import sys
from pathlib import Path

from _dotnet import call
from _tool import ROOT, SCRATCH


def build_wheel(runtime: str = "") -> Path:
    """For this machine, unless a runtime is named. It uses the system's setuptools, so that no index is needed."""
    folder = SCRATCH / f"wheel-{runtime}"
    call(sys.executable, "-m", "pip", "wheel", "--no-index", "--no-build-isolation", "--no-deps", "-w", folder, ROOT / "Pipeline/Python",
         environment={**os.environ, "COVFLOW_RUNTIME": runtime})
    (wheel,) = folder.iterdir()
    return wheel
