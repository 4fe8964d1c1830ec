"""The ten lines of docs/python.md run, and give the likelihood that they promise."""
import os

import numpy as np
from _docs import code_block
from _tool import SCRATCH, run, summary

out = run("box", "results/box", "realisations=200", "grid.size=32", "grid.box=400", "catalogue.density=1e-3")
code = code_block("python.md", "python")
assert len(code.splitlines()) <= 10

os.chdir(SCRATCH)
page = {}
exec(code, page)
log_likelihood, samples, n, p = (page[name] for name in ("log_likelihood", "samples", "n", "p"))
columns = summary(out, "catalogue_power")
np.testing.assert_array_equal([page["k"], page["expected"]], [columns["k"], columns["expected"]])
assert n == 200 and 5 < p < samples.shape[1]

# About their own mean, the samples' χ² sums to p (n − p − 2) exactly.
centred = samples - samples.mean(0) + columns["expected"]
np.testing.assert_allclose(sum(-2 * log_likelihood(1.0, mock) for mock in centred), p * (n - p - 2), rtol=1e-9)

amplitudes = np.linspace(0.5, 1.5, 201)
fits = [amplitudes[np.argmax([log_likelihood(amplitude, mock) for amplitude in amplitudes])] for mock in samples]
assert abs(np.mean(fits) - 1) < 4.5 * np.std(fits) / np.sqrt(n), (np.mean(fits), np.std(fits))
