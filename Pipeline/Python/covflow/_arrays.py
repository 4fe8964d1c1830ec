"""Writes arrays as files that the tool reads."""
import hashlib
import math
import os
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

FITS_BLOCK, FITS_CARD = 2880, 80
HEALPIX_UNSEEN = -1.6375e30
NUMBER_KINDS = "fiu"


def write_data(name: str, data: Any, folder: Path, weights: Any = None, velocities: Any = None, nested: bool = False) -> Path:
    """The file for a field, a catalogue or maps. A path stands for itself."""
    has_extras = weights is not None or velocities is not None
    if isinstance(data, (str, os.PathLike)):
        if has_extras:
            raise InputError(f"{name} is a file, so its weights and velocities must be among its columns.")
        return Path(data).absolute()
    if hasattr(data, "keys") or getattr(getattr(data, "dtype", None), "names", None):
        return write_catalogue(name, named_columns(name, data), folder, weights, velocities)
    if is_map(np.shape(data)) and not has_extras:
        return write_maps(name, data, folder, nested)
    array = numbers(name, data)
    if array.ndim == 2 and array.shape[1] == 3:
        return write_catalogue(name, dict(zip("XYZ", array.T)), folder, weights, velocities)
    is_field, has_more_columns = array.ndim == 3, array.ndim == 2 and array.shape[1] in (4, 6)
    if has_extras or not (is_field or has_more_columns):
        wanted = "positions (N, 3), to go with weights or velocities" if has_extras else "a 3-D field, positions (N, 3) or HEALPix maps"
        raise InputError(f"{name} has the shape {array.shape}. Give {wanted}.")
    np.save(folder / f"{name}.npy", array)
    return folder / f"{name}.npy"


def keep_input(key: str, array: NDArray[Any], folder: Path) -> Path:
    """The file for a setting. It is named after its contents, so that a refused call spoils no input of the results there."""
    name = key.rpartition(".")[2]
    with tempfile.TemporaryDirectory() as scratch:
        if name == "mask":
            path = write_maps(name, array, Path(scratch), nested=False)
        elif name == "randoms":
            path = write_data(name, array, Path(scratch))
        elif array.ndim == 2:
            path = Path(scratch, "table.txt")
            np.savetxt(path, numbers(key, array), fmt="%.17g")
        else:
            path = Path(scratch, "array.npy")
            np.save(path, numbers(key, array))
        contents = path.read_bytes()
    kept = folder / f"{hashlib.sha256(contents).hexdigest()[:16]}{path.suffix}"
    if not kept.exists() or kept.stat().st_size != len(contents):
        folder.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(contents)
    return kept.absolute()


def numbers(name: str, values: Any) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise InputError(f"{name} has masked values. Fill them, or leave their rows out.")
    array = np.asarray(values)
    if array.dtype.kind not in NUMBER_KINDS + "b":
        raise InputError(f"{name} holds {array.dtype}, not real numbers.")
    return array if array.dtype.kind == "f" and array.itemsize in (4, 8) else array.astype(np.float64)


def named_columns(name: str, table: Any) -> dict[str, NDArray[Any]]:
    """Of a dict, a structured array, an astropy table or a data frame. Columns of text are left out."""
    keys = table.keys() if hasattr(table, "keys") else table.dtype.names
    numeric = [key for key in keys if np.asarray(table[key]).dtype.kind in NUMBER_KINDS]
    if not numeric:
        raise InputError(f"{name} has no columns of numbers.")
    return {str(key): numbers(f"{name}[{key!r}]", table[key]) for key in numeric}


def write_catalogue(name: str, columns: dict[str, NDArray[Any]], folder: Path, weights: Any, velocities: Any) -> Path:
    extras = {} if weights is None else {"WEIGHT": numbers("weights", weights)}
    if velocities is not None:
        speeds = numbers("velocities", velocities)
        if speeds.shape[1:] not in ((), (3,)):
            raise InputError(f"velocities has the shape {speeds.shape}. Give (N, 3), or (N,) along z.")
        extras["VZ"] = speeds[:, 2] if speeds.ndim == 2 else speeds
    if repeated := extras.keys() & {key.upper() for key in columns}:
        raise InputError(f"{name} has a column {min(repeated)} already. Give it once.")
    columns = {**columns, **extras}

    first = next(iter(columns))
    for key, column in columns.items():
        if column.ndim == 0 or column.shape[:1] != columns[first].shape[:1]:
            raise InputError(f"{name}: {key} has the shape {column.shape}, and {first} {columns[first].shape}. Give one row an object.")
    rows = np.empty(len(columns[first]), [(key, column.dtype, column.shape[1:]) for key, column in columns.items()])
    for key, column in columns.items():
        rows[key] = column
    np.save(folder / f"{name}.npy", rows)
    return folder / f"{name}.npy"


def is_map(shape: tuple[int, ...]) -> bool:
    """One map of 12 nside² pixels, or a row for each of several."""
    return len(shape) in (1, 2) and shape[-1] > 0 and shape[-1] == 12 * math.isqrt(shape[-1] // 12) ** 2


def write_maps(name: str, maps: Any, folder: Path, nested: bool) -> Path:
    """A FITS binary table with a column for each map. Masked pixels are unseen."""
    if not is_map(np.shape(maps)):
        raise InputError(f"{name} has the shape {np.shape(maps)}. A HEALPix map has 12 nside² pixels.")
    unseen = maps.mask if isinstance(maps, np.ma.MaskedArray) else False
    values = np.where(unseen, HEALPIX_UNSEEN, numbers(name, np.asarray(maps)).astype(np.float64))
    count, pixels = np.atleast_2d(values).shape
    table: dict[str, int | str] = {
        "XTENSION": "BINTABLE", "BITPIX": 8, "NAXIS": 2, "NAXIS1": 8 * count, "NAXIS2": pixels, "PCOUNT": 0, "GCOUNT": 1, "TFIELDS": count,
        "PIXTYPE": "HEALPIX", "ORDERING": "NESTED" if nested else "RING", "NSIDE": math.isqrt(pixels // 12), "INDXSCHM": "IMPLICIT",
    }
    for number in range(1, count + 1):
        table.update({f"TTYPE{number}": f"MAP{number}", f"TFORM{number}": "D"})
    with open(folder / f"{name}.fits", "wb") as file:
        file.write(fits_header({"SIMPLE": True, "BITPIX": 8, "NAXIS": 0, "EXTEND": True}) + fits_header(table))
        file.write(values.T.astype(">f8").tobytes())
        file.write(bytes(-file.tell() % FITS_BLOCK))
    return folder / f"{name}.fits"


def fits_header(cards: dict[str, int | str]) -> bytes:
    lines = []
    for key, value in cards.items():
        shown = f"'{value:<8}'" if isinstance(value, str) else f"{'T' if value is True else value:>20}"
        lines.append(f"{key:<8}= {shown}")
    text = "".join(line.ljust(FITS_CARD) for line in [*lines, "END"])
    return (text + " " * (-len(text) % FITS_BLOCK)).encode("ascii")
