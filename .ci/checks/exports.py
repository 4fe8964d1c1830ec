"""astropy, h5py and numpy find the results' own numbers in each export, laid out as sacc, twopoint and lsstypes expect."""
from pathlib import Path

import h5py
import numpy as np
from _tool import ROOT, SCRATCH, covflow, summary
from astropy.io import fits

COUNT = 12
CAMPAIGN = f"""
name = "it's <b>é\\n1 2"
realisations = {COUNT}
statistics = ["angular_power", "survey_power"]
grid = {{ size = 32, box = 1730.0 }}
spectrum = {{ file = '{ROOT / "examples/data/class_linear_z0.dat"}' }}
light_cone = {{ z_min = 0.1, z_max = 0.3 }}
angular_power = {{ nside = 16, lmax = 21, bin_width = 4, z_edges = [0.1, 0.2, 0.3] }}
bins = {{ k_min = 0.01, k_max = 0.04, width = 0.01 }}
tracers = [{{ name = "LRG", density = 1e-4, mask = '{ROOT / "examples/data/mask.fits"}' }}, {{ name = "ELG", density = 2e-4 }}]
"""
FOLDER = SCRATCH / "cone"
(SCRATCH / "cone.toml").write_text(CAMPAIGN)
covflow("run", SCRATCH / "cone.toml", "--out", FOLDER)


def export(form: str, name: str, *cuts: object) -> Path:
    covflow("export", FOLDER, "--format", form, "--out", SCRATCH / name, *cuts)
    return SCRATCH / name


def stored(statistic: str, name: str) -> np.ndarray:
    return np.load(FOLDER / statistic / f"{name}.npy")


def assert_moments(statistic: str, kept: np.ndarray, mean: np.ndarray, covariance: np.ndarray) -> None:
    samples = stored(statistic, "samples")[:, kept]
    spread = samples.std(axis=0, ddof=1)
    assert np.allclose((mean - samples.mean(axis=0)) / spread, 0, atol=1e-12)
    assert np.allclose((covariance - np.cov(samples.T)) / np.outer(spread, spread), 0, atol=1e-12)


def text(group: h5py.Group, name: str) -> object:
    return np.asarray(group[name].asstr()[()]).tolist()


angular = summary(FOLDER, "angular_power")
kept = angular["ell"] >= 6
windows = stored("angular_power", "band_windows")[:, kept[:5]]
window_of_pair = stored("angular_power", "band_window_index").astype(int)
counts = stored("angular_power", "nz")
maps = ["LRG_0", "LRG_1", "ELG_0", "ELG_1"]

with fits.open(export("sacc", "a.fits", "--ell-min", 6)) as units:
    units.verify("exception")
    [data] = [unit.data for unit in units[1:] if unit.header["SACCTYPE"] == "data" and unit.header["SACCNAME"] == "galaxy_density_cl"]
    assert units[0].header["SACCFVER"] == 2 and data.names[:3] == ["tracer_0", "tracer_1", "value"]
    assert_moments("angular_power", kept, data["value"], units["covariance:full:cov"].data["row"])
    assert np.array_equal(data["ell"], angular["ell"][kept]) and np.array_equal(data["sacc_ordering"], np.arange(kept.sum()))
    for column, side in (("tracer_0", "a"), ("tracer_1", "b")):
        assert list(data[column]) == [maps[int(i)] for i in (2 * angular[f"tracer_{side}"] + angular[f"bin_{side}"])[kept]]
    for place, point in enumerate(data):
        weights = units[f"window:Bandpower:{point['window']}"].data["weight"][:, point["window_ind"]]
        assert np.array_equal(weights, windows[window_of_pair[place // 4], place % 4])
    assert np.array_equal([units[f"tracer:NZ:{name}"].data["nz"] for name in maps], counts)
    metadata = units["metadata:metadata:metadata"].data[0]
    assert metadata["nreal"] == metadata["ndraws"] == COUNT and metadata["campaign"] == "it's <b>? 1 2"

with fits.open(export("twopoint", "b.fits", "--ell-min", 6)) as units:
    units.verify("exception")
    head = units["COVMAT"].header
    spectra = [units[head[f"NAME_{i}"]] for i in range(3)]
    assert head["COVDATA"] and head["NREAL"] == COUNT and [head[f"STRT_{i}"] for i in range(3)] == [0, 12, 28]
    assert_moments("angular_power", kept, np.concatenate([unit.data["VALUE"] for unit in spectra]), units["COVMAT"].data)
    assert np.array_equal(np.concatenate([unit.data["BIN2"] for unit in spectra]), angular["bin_b"][kept] + 1)
    cross = spectra[1]
    assert cross.header["2PTDATA"] and cross.header["QUANT1"] == "GPF"
    assert (cross.data["ANGLEMIN"][0], cross.data["ANGLEMAX"][0]) == (5.5, 9.5)
    assert np.array_equal([units[cross.header[f"KERNEL_{side}"]].data[f"BIN{i}"] for side in (1, 2) for i in (1, 2)], counts)
    assert np.array_equal(units["BAND_WINDOWS"].data[cross.header["MD_WIND"]], windows[window_of_pair[3]])

survey = summary(FOLDER, "survey_power")
kept = (survey["k"] <= 0.03) & (survey["ell"] <= 2)
cuts = ["--statistic", "survey_power", "--k-max", 0.03, "--multipoles", "0,2"]
matrix = stored("survey_power", "window_matrix")[kept]

with h5py.File(export("lsstypes", "c.h5", *cuts)) as file, h5py.File(SCRATCH / "c.window.h5") as window:
    pairs = text(file, "observable/labels_values")
    assert pairs == ["LRG_LRG", "LRG_ELG", "ELG_ELG"] and text(file, "observable/LRG_ELG/labels_values") == ["0", "2"]
    assert text(file, "name") == "covariance_matrix" and text(window, "name") == "window_matrix"
    assert file.attrs["nobs"] == COUNT and file.attrs["campaign"] == "it's <b>é 1 2"
    poles = [file[f"observable/{pair}/{ell}"] for pair in pairs for ell in (0, 2)]
    assert_moments("survey_power", kept, np.concatenate([pole["value"] for pole in poles]), file["value"][()])
    assert text(poles[1], "name") == "mesh2_spectrum_pole" and poles[1]["meta/ell"][()] == 2
    assert np.allclose(poles[1]["k_edges"], [[0.01, 0.02], [0.02, 0.03]])
    assert np.array_equal(file["nz/nbar"], stored("survey_power", "nbar"))
    blocks = window["value"][()].reshape(3, 4, 3, -1)
    assert np.array_equal(np.concatenate([blocks[i, :, i] for i in range(3)]), matrix) and not blocks[0, :, 1:].any()
    assert np.array_equal(window["theory/ELG_ELG/4/k"], stored("survey_power", "window_k"))

table = np.loadtxt(export("text", "d.txt", *cuts))
assert_moments("survey_power", kept, table[:, 1:].T.ravel(), np.loadtxt(SCRATCH / "d.covariance.txt"))
assert np.array_equal(np.loadtxt(SCRATCH / "d.window.txt"), matrix)
assert np.array_equal(np.loadtxt(SCRATCH / "d.nz.txt")[:, 1:3].T, stored("survey_power", "nz"))
