"""numpy reads our files and agrees with their numbers, and we read the files that numpy writes."""
import numpy as np
from _tool import SCRATCH, covflow, run, summary

SIZE, BOX = 24, 300.0
out = run("box", "box", "realisations=40", f"grid.size={SIZE}", f"grid.box={BOX}", "catalogue.density=3e-4", "output.fields=1")

samples = np.load(out / "catalogue_power/samples.npy")
count, bins = samples.shape
covariance = np.cov(samples.T)
spread = np.outer(np.diag(covariance), np.diag(covariance))
for name, wanted in {
    "covariance": covariance,
    "correlation": np.corrcoef(samples.T),
    "covariance_error": np.sqrt((covariance**2 + spread) / (count - 1)),
    "precision": np.linalg.inv(covariance) * (count - bins - 2) / (count - 1),
}.items():
    np.testing.assert_allclose(np.load(out / f"catalogue_power/{name}.npy"), wanted, rtol=1e-8)
np.testing.assert_allclose(summary(out, "catalogue_power")["mean"], samples.mean(0), rtol=1e-12)

field = np.load(out / "fields/000000.npy")
assert field.shape == (SIZE,) * 3 and field.dtype == np.float32
wavenumbers = np.fft.fftfreq(SIZE, 1 / SIZE)
shell = np.rint(np.linalg.norm(np.meshgrid(*[wavenumbers] * 3), axis=0))
cube = np.abs(np.fft.fftn(field) / SIZE**3) ** 2 * BOX**3
power = [cube[shell == i].mean() for i in range(1, SIZE // 2)]
np.testing.assert_allclose(np.load(out / "field_power/samples.npy")[0], power, rtol=1e-5)

# Objects follow the field on the same axes.
objects = np.load(out / "catalogues/000000.npy")
assert objects.dtype == np.float32 and objects.min() >= 0 and objects.max() < BOX
nearest = 1 + field
for axis in range(3):  # a tent leaves 3/4 of a node's objects in its own cell
    nearest = 0.75 * nearest + 0.125 * (np.roll(nearest, 1, axis) + np.roll(nearest, -1, axis))
seen = field[tuple(np.rint(objects.T * SIZE / BOX).astype(int) % SIZE)]
assert abs(seen.mean() - np.average(field, weights=nearest)) < 4.5 * seen.std() / np.sqrt(seen.size)

for name, array in {"double": field.astype(float), "fortran": np.asfortranarray(field), "swapped": field.astype(">f4")}.items():
    np.save(SCRATCH / name, array)
    covflow("measure", SCRATCH / f"{name}.npy", "--box", BOX, "--out", SCRATCH / name)
    np.testing.assert_allclose(summary(SCRATCH / name, "field_power")["mean"], power, rtol=1e-5)

np.savetxt(SCRATCH / "objects.txt", objects)
np.save(SCRATCH / "columns", np.asfortranarray(objects, dtype=float))
for name in "objects.txt", "columns.npy":
    covflow("measure", SCRATCH / name, "--box", BOX, "--mesh", SIZE, "--out", SCRATCH / "measured")
    np.testing.assert_allclose(summary(SCRATCH / "measured", "catalogue_power")["mean"], samples[0], atol=0.05)
