"""healpy, astropy and h5py agree with our pixels and spectra, open our files, and write files that we read."""
import h5py
import healpy as hp
import numpy as np
from astropy import units as u
from astropy.cosmology import units as cosmology_units
from _tool import SCRATCH, covflow, run, summary
from astropy.cosmology import FlatLambdaCDM
from astropy.io import fits
from astropy.table import Table

NSIDE, EDGES, NAME = 128, [0.12, 0.25, 0.38], "it's <b>é"
rng = np.random.default_rng(1)
mask = np.where(rng.random(hp.nside2npix(8)) < 0.4, 0, rng.uniform(0.5, 1, hp.nside2npix(8)))
blanked = np.where(mask > 0, mask, hp.UNSEEN)
hp.write_map(SCRATCH / "ring.fits", mask, dtype=np.float32)
hp.write_map(SCRATCH / "nested.fits.gz", hp.reorder(mask, r2n=True), nest=True, dtype=np.float64)
hp.write_map(SCRATCH / "partial.fits", hp.reorder(blanked, r2n=True), nest=True, partial=True, dtype=np.float32)

common = ["realisations=1", "grid.size=48", "catalogue.density=1e-4", "output.fields=1", f"name={NAME}", f"angular_power.nside={NSIDE}"]
folders = {
    form: run("survey", form, *common, f"output.format={form}", f"light_cone.mask={SCRATCH / file}")
    for form, file in {"fits": "ring.fits", "hdf5": "nested.fits.gz", "npy": "partial.fits"}.items()
}

# The three masks are one, so the three catalogues are too.
for path in folders["fits"].rglob("*.fits"):
    with fits.open(path) as units:
        units.verify("exception")
table = Table.read(folders["fits"] / "catalogues/000000.fits")
positions = np.load(folders["npy"] / "catalogues/000000.npy").astype(float)
assert len(table) == len(positions) > 100_000 and table["RA"].unit == "deg" and table.meta["CAMPAIGN"] == "it's <b>?"
with h5py.File(folders["hdf5"] / "catalogues/000000.hdf5") as file:
    assert sorted(file) == sorted(table.colnames) and file.attrs["SEED"] == 1
    for name in file:
        np.testing.assert_array_equal(file[name][:], table[name])
np.testing.assert_allclose(hp.vec2ang(positions, lonlat=True), [table["RA"], table["DEC"]], atol=1e-8)
distance = FlatLambdaCDM(H0=100, Om0=0.32).comoving_distance(table["Z_TRUE"][::100].astype(float)).value
np.testing.assert_allclose(np.linalg.norm(positions[::100], axis=1), distance, rtol=2e-6)
scatter = (table["Z"] - table["Z_TRUE"]) / (1 + table["Z_TRUE"]) / 0.02
assert abs(scatter.mean()) < 4.5 / np.sqrt(len(table)) and abs(scatter.std() - 1) < 4.5 / np.sqrt(2 * len(table))
assert mask[hp.vec2pix(8, *positions.T)].min() > 0

field = np.load(folders["npy"] / "fields/000000.npy")
np.testing.assert_array_equal(fits.getdata(folders["fits"] / "fields/000000.fits"), field)
with h5py.File(folders["hdf5"] / "fields/000000.hdf5") as file:
    np.testing.assert_array_equal(file["delta"][:], field)

boxes = {
    form: run("box", f"box-{form}", "realisations=1", "grid.size=32", "catalogue.density=1e-4", f"output.format={form}")
    for form in folders
}
u.add_enabled_units(cosmology_units)
assert u.Unit(str(Table.read(boxes["fits"] / "catalogues/000000.fits")["X"].unit)) == u.Mpc / cosmology_units.littleh
wanted = np.load(boxes["npy"] / "catalogues/000000.npy")
with h5py.File(boxes["hdf5"] / "catalogues/000000.hdf5") as file:
    for columns in file, Table.read(boxes["fits"] / "catalogues/000000.fits"):
        np.testing.assert_array_equal(np.transpose([columns[name][:] for name in "XYZ"]), wanted)

# Every object is in healpy's pixel.
counts = hp.read_map(folders["fits"] / "maps/000000.fits", field=None)
pixels = hp.ang2pix(NSIDE, table["RA"], table["DEC"], lonlat=True)
for index, (low, high) in enumerate(zip(np.float32(EDGES), np.float32(EDGES[1:]))):
    np.testing.assert_array_equal(counts[index], np.bincount(pixels[(table["Z"] >= low) & (table["Z"] < high)], minlength=counts.shape[1]))

# A full-sky campaign's sample is anafast's spectrum, less noise, over the pixel window.
cone = run("cone", "cone", "realisations=1", "grid.size=64", "output.maps=1", "angular_power.bin_width=1", "angular_power.nside=64")
seen = hp.read_map(cone / "maps/000000.fits")
ours = summary(cone, "angular_power")["mean"]
theirs = (hp.anafast(seen / seen.mean() - 1, lmax=len(ours) + 1, iter=0) - 4 * np.pi / seen.sum())[2:]
np.testing.assert_allclose(ours * hp.pixwin(64)[2:len(ours) + 2] ** 2, theirs, rtol=2e-4)

for nside, lmax, nest in (1, 2, False), (64, 191, True), (512, 1000, False), (2048, 4096, False):
    maps = rng.normal(size=(2 if nside < 512 else 1, hp.nside2npix(nside))).astype(np.float32)
    ordered = [hp.reorder(one, r2n=True) for one in maps] if nest else maps
    hp.write_map(SCRATCH / "map.fits", ordered, nest=nest, overwrite=True, dtype=np.float32)
    covflow("measure", SCRATCH / "map.fits", "--lmax", lmax, "--out", SCRATCH / "measured")
    pairs = [(a, b) for a in range(len(maps)) for b in range(a, len(maps))]
    spectra = [hp.anafast(maps[a].astype(float), None if a == b else maps[b].astype(float), lmax=lmax, iter=0)[2:] for a, b in pairs]
    np.testing.assert_allclose(summary(SCRATCH / "measured", "angular_power")["mean"], np.concatenate(spectra), rtol=1e-5)
