"""Each tutorial runs as it is written, at full size, and shows what it says. Its plot is left in the scratch folder."""
import os
import shlex
import shutil
import sys

import numpy as np
from _docs import code_blocks
from _tool import ROOT, SCRATCH, covflow

os.environ |= {"COVFLOW_TOOL": os.environ["COVFLOW"], "MPLBACKEND": "Agg"}
sys.path.insert(0, str(ROOT / "Pipeline/Python"))


def follow(name: str) -> dict:
    """Returns the names that the tutorial's Python defines."""
    (SCRATCH / name).mkdir()
    os.chdir(SCRATCH / name)
    for line in "".join(code_blocks(f"tutorials/{name}.md", "sh")).splitlines():
        program, *words = shlex.split(line, comments=True)
        assert program == "covflow", line
        covflow(*words)
    names: dict = {}
    exec("".join(code_blocks(f"tutorials/{name}.md", "python")), names)
    shutil.copy(f"tutorial-{name}.png", SCRATCH)
    return names


matter = follow("matter")
lognormal, gravity = (matter["covflow"].load(f"results/{kind}") for kind in ("lognormal", "gravity"))
assert any("heavier" in warning for warning in lognormal.warnings) and not gravity.warnings, gravity.warnings
heavy, right = lognormal["catalogue_power"], gravity["catalogue_power"]
assert np.all(abs(heavy.mean - right.mean) < 4.5 * np.hypot(heavy.error, right.error))
assert heavy.covariance[-1, -1] > 2 * right.covariance[-1, -1]

galaxies = follow("galaxies")
(fit,) = galaxies["covflow"].load("results/galaxies").record["model"]["fits"]
assert abs(fit["bias"] - 2) < 3 * fit["bias_error"], fit
assert "<b>Yes</b>" in (SCRATCH / "galaxies/results/galaxies/report.html").read_text()

survey = follow("survey")
assert survey["chi_squared"](1.9, 0.68) - survey["chi2"].min() < 6.18, "The truth is outside the 95% region."
