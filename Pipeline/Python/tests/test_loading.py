"""covflow.load, and cuts against numpy on the samples and against the tool's own precision matrix."""
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import covflow
import numpy as np
from support import FIELDS, InScratchFolder, run

TWO_TRACERS = {
    "realisations": 40, "statistics": ["multipoles", "catalogue_power", "bispectrum", "correlation"],
    "grid": {"size": 16, "box": 500.0}, "bins": {"edges": [0.01, 0.03, 0.05, 0.07, 0.09]},
    "tracers": [{"name": "LRG", "density": 1e-4, "bias": 2.0}, {"name": "ELG", "density": 2e-4}],
}


def assert_same_matrix(actual, desired):
    scale = np.sqrt(np.outer(np.diag(desired), np.diag(desired)))
    np.testing.assert_allclose(actual / scale, desired / scale, rtol=0, atol=1e-8)


class Loading(InScratchFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.results = run(TWO_TRACERS, "two")

    def assert_is_of(self, statistic, samples):
        n, p = samples.shape
        np.testing.assert_array_equal(statistic.samples, samples)
        np.testing.assert_allclose(statistic.mean, samples.mean(0), rtol=1e-10)
        assert_same_matrix(statistic.covariance, np.cov(samples.T))
        assert_same_matrix(statistic.precision, np.linalg.inv(np.cov(samples.T)) * (n - p - 2) / (n - 1))

    def test_a_cut_has_its_own_precision_even_when_the_whole_has_none(self):
        whole = self.results["multipoles"]
        with self.assertRaisesRegex(covflow.InputError, "36 bins needs at least 39 realisations .* there are 38"):
            replace(whole, samples=whole.samples[:38], independent_draws=38).precision
        # The rows are 3 pairs of tracers, of 3 multipoles, of 4 bins.
        for cut, rows in [
            (whole.cut(k_min=0.03, k_max=0.07, ell=[0, 2], tracers="ELG"), [25, 26, 29, 30]),
            (whole.cut(k_max={0: 0.09, 4: 0.03}, pairs=[("ELG", 0)]), [12, 13, 14, 15, 20]),
            (whole.cut(tracers=["LRG", "ELG"]).cut(ell_min=3).cut(k_max=0.03), [8, 20, 32]),
        ]:
            self.assert_is_of(cut, np.load("two/multipoles/samples.npy")[:, rows])

    def test_triangles_and_separations_are_cut(self):
        triangles, correlation = self.results["bispectrum"], self.results["correlation"]
        longest = np.max([triangles[side] for side in ("k1", "k2", "k3")], axis=0)
        limit = np.unique(longest)[-2]
        np.testing.assert_array_equal(triangles.cut(k_max=limit).mean, triangles.mean[longest <= limit])
        np.testing.assert_array_equal(correlation.cut(r_min=60).mean, correlation.mean[correlation["r"] >= 60])

    def test_joined_cuts_have_the_covariance_between_them(self):
        parts = self.results["catalogue_power"].cut(tracers=1), self.results["multipoles"].cut(ell=2, tracers=0)
        self.assert_is_of(self.results.join(*parts), np.hstack([part.samples for part in parts]))
        with self.assertRaisesRegex(covflow.InputError, "linearly dependent"):
            self.results.join(parts[0], parts[0]).precision

    def test_the_precision_of_all_bins_is_the_tools_with_paired_modes_too(self):
        assert_same_matrix(self.results["catalogue_power"].precision, np.load("two/catalogue_power/precision.npy"))
        paired = run({**FIELDS, "realisations": 31, "modes": {"paired": True}}, "paired")["field_power"]
        self.assertEqual(paired.independent_draws, 16)
        assert_same_matrix(paired.precision, np.load("paired/field_power/precision.npy"))

        # In one of two shards, no realisation has its partner.
        Path("paired.toml").write_text("realisations = 30\n[grid]\nsize = 16\nbox = 400.0\n[modes]\npaired = true\n")
        command = [sys.executable, "-m", "covflow", "run", "paired.toml", "--shard", "0/2", "--out", "shard"]
        subprocess.run(command, check=True, capture_output=True)
        assert_same_matrix(covflow.load("shard")["field_power"].precision, np.load("shard/field_power/precision.npy"))

    def test_a_surveys_window_matrix_keeps_the_rows_of_the_cut(self):
        cone = {
            "realisations": 2, "statistics": ["survey_power"], "grid": {"size": 32, "box": 1500.0}, "catalogue": {"density": 2e-5},
            "light_cone": {"z_min": 0.05, "z_max": 0.2, "mask": np.arange(192) < 96}, "bins": {"edges": [0.01, 0.03, 0.05]},
        }
        cut = run(cone, "cone")["survey_power"].cut(ell=[0, 4], k_max=0.03)
        np.testing.assert_array_equal(cut.window_matrix, np.load("cone/survey_power/window_matrix.npy")[[0, 4]])
        self.assertEqual(cut.window_matrix.shape[1], 3 * len(cut.window_k))

    def test_an_angular_spectrums_windows_follow_the_cut(self):
        cone = {
            "realisations": 2, "grid": {"size": 32, "box": 1500.0}, "catalogue": {"density": 2e-5},
            "light_cone": {"z_min": 0.05, "z_max": 0.2}, "angular_power": {"z_edges": [0.05, 0.15, 0.2], "lmax": 21, "bin_width": 5},
        }
        whole = run(cone, "maps")["angular_power"]
        cut = whole.cut(ell_min=8, where=whole["bin_b"] == 1)

        # On the full sky a band is a mean of C_ℓ, so C_ℓ = ℓ gives its mean ℓ.
        np.testing.assert_allclose(cut.window_matrix @ np.arange(cut.window_matrix.shape[1]), cut.ell)

    def test_an_export_holds_the_bins_of_the_same_cut(self):
        file = covflow.export(self.results, "poles.txt", format="text", statistic="multipoles", k_min=0.03, multipoles=[0, 2])
        cut = self.results["multipoles"].cut(k_min=0.03, ell=[0, 2])
        np.testing.assert_array_equal(np.loadtxt(file)[:, 1:].T.ravel(), cut.mean)
        np.testing.assert_array_equal(np.loadtxt("poles.covariance.txt"), cut.covariance)
        with self.assertRaisesRegex(covflow.InputError, "yaml"):
            covflow.export("two", "poles.yaml", format="yaml")

    def test_mistakes_are_named(self):
        power = self.results["catalogue_power"]
        for mistake, message in [
            (lambda: power.cut(k_max=1e-6), "leaves none"),
            (lambda: power.cut(ell=2), "has no ell"),
            (lambda: power.cut(tracers="QSO"), "LRG, ELG"),
            (lambda: power.cut(pairs=("LRG", "ELG")), "not a pair"),
            (lambda: power.cut(where=[0, 1]), "12 booleans"),
            (lambda: self.results["multipoles"].cut(ell=1), "0, 2, 4"),
            (lambda: self.results["joint"].cut(k_max=0.1), "Results.join"),
            (lambda: self.results.join(replace(power, samples=power.samples + 1)), "cannot be joined"),
            (lambda: covflow.load("two/multipoles"), r"take \['multipoles'\]"),
            (lambda: covflow.load("absent"), "no run.json"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(covflow.InputError, message):
                mistake()
