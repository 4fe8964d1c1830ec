"""covflow.measure on arrays."""
import covflow
import numpy as np
from support import InScratchFolder, measure, run

BOX = 100.0
RANDOM = np.random.default_rng(7)
POSITIONS, WEIGHTS = RANDOM.uniform(0, BOX, (2000, 3)), RANDOM.uniform(0.5, 2, 2000)
VELOCITIES = RANDOM.normal(0, 500, (2000, 3))


class Measuring(InScratchFolder):
    def test_a_field_has_the_power_of_numpys_transform_in_any_memory_order(self):
        field = np.random.default_rng(1).normal(size=(16, 16, 16)).T
        power = measure(field, box=BOX, settings={"bins": {"edges": [0.1, 0.3]}})["field_power"]
        k = np.sqrt(sum(axis ** 2 for axis in np.meshgrid(*[2 * np.pi * np.fft.fftfreq(16, BOX / 16)] * 3)))
        modes = np.fft.fftn(field)[(k >= 0.1) & (k < 0.3)]
        np.testing.assert_allclose(power.mean, np.mean(abs(modes) ** 2) * BOX ** 3 / 16 ** 6, rtol=1e-5)
        with self.assertRaisesRegex(covflow.InputError, "no covariance"):
            power.covariance

    def test_weights_and_velocities_are_used(self):
        options = {"box": BOX, "mesh": 16, "statistics": "multipoles"}
        moving = measure(POSITIONS, weights=WEIGHTS, velocities=VELOCITIES, redshift=0, **options)["multipoles"]

        # At z = 0, aH is 100 km/s for each Mpc/h.
        x, y, z = POSITIONS.T
        moved = {"x": x, "y": y, "z": (z + VELOCITIES[:, 2] / 100) % BOX, "weight": WEIGHTS, "kind": np.full(len(x), "LRG")}
        np.savetxt("moved.txt", np.column_stack(list(moved.values())[:4]))
        for data in moved, "moved.txt":
            np.testing.assert_allclose(moving.mean, measure(data, **options)["multipoles"].mean, atol=1e-4 * BOX ** 3 / len(x))

    def test_a_survey_of_arrays_is_measured_as_its_files_are_in_its_campaigns_bins(self):
        campaign = {
            "realisations": 2, "statistics": ["survey_power"], "grid": {"size": 32, "box": 1500.0}, "catalogue": {"density": 2e-5},
            "light_cone": {"z_min": 0.05, "z_max": 0.2}, "bins": {"edges": [0.01, 0.03, 0.05]},
        }
        random = np.random.default_rng(2)
        tables = {}
        for name, count in ("data", 2000), ("randoms", 20000):
            ra, sine, cube, weight = random.uniform([0, 0, 0.06 ** 3, 1], [90, 1, 0.19 ** 3, 2], (count, 4)).T
            tables[name] = {"RA": ra, "DEC": np.degrees(np.arcsin(sine)), "Z": np.cbrt(cube), "WEIGHT": weight}
            np.savetxt(f"{name}.txt", np.column_stack(list(tables[name].values())), header=" ".join(tables[name]))
        weights = {"weights": tables["data"].pop("WEIGHT"), "random_weights": tables["randoms"].pop("WEIGHT")}
        power = measure(tables["data"], randoms=tables["randoms"], campaign=campaign, **weights)["survey_power"]
        np.testing.assert_allclose(power.mean, measure("data.txt", randoms="randoms.txt", campaign=campaign)["survey_power"].mean)
        np.testing.assert_array_equal(power.k, run(campaign, "mocks")["survey_power"].k)

    def test_maps_have_the_spectra_of_their_quadrupole(self):
        # HEALPix's rings at nside 8, from the north: 4, 8, … 28 pixels, then 17 rings of 32, and back.
        ring = np.arange(1, 32)
        from_pole = np.minimum(ring, 32 - ring)
        height = np.where(from_pole < 8, np.sign(16 - ring) * (1 - from_pole ** 2 / 192), (16 - ring) / 12)
        z = np.repeat(height, 4 * np.minimum(from_pole, 8))
        spectra = measure(np.array([z ** 2, 2 * z ** 2]), lmax=4)["angular_power"].cut(ell=2)

        # z² has a₂₀ = (2/3) √(4π/5). The sum over 768 pixels is good to 1% in it.
        np.testing.assert_allclose(spectra.mean, np.array([1, 2, 4]) * 16 * np.pi / 225, rtol=0.02)

    def test_mistakes_are_named(self):
        for data, options, message in [
            (POSITIONS.T, {"box": BOX}, r"shape \(3, 2000\)"),
            (POSITIONS, {"box": BOX, "weights": WEIGHTS[1:]}, "one row an object"),
            (POSITIONS * 1j, {"box": BOX}, "not real numbers"),
            (np.ma.masked_greater(POSITIONS, 50), {"box": BOX}, "masked values"),
            ("file.txt", {"box": BOX, "weights": WEIGHTS}, "among its columns"),
            (POSITIONS, {}, "Measuring data.npy needs the side of its box"),
            (POSITIONS, {"box": BOX, "meshes": 3}, "no option meshes.*assignment"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(covflow.InputError, message):
                measure(data, **options)
