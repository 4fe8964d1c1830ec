"""One statistic's bins and matrices, and cuts of them."""
from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._cuts import Limit, Tracer, of_pairs, of_tracers, of_values, within
from ._errors import InputError
from ._precision import hartlap_factor, inverse

Array = NDArray[np.float64]
JOINT = "joint"


@dataclass(frozen=True, eq=False, repr=False)
class Statistic:
    """statistic["name"] is a column of its summary.txt, or an array of its folder."""

    name: str
    columns: Mapping[str, Array]
    #: (realisations, bins).
    samples: Array
    #: The other .npy files but precision.npy, by name.
    arrays: Mapping[str, Array]
    #: The n of Hartlap's factor. With paired modes, a pair is one draw.
    independent_draws: int
    #: The names that tracer_a and tracer_b count from 0.
    tracers: tuple[str, ...]
    #: The head of summary.txt: units and conventions.
    notes: tuple[str, ...]
    #: Each bin's row in the files.
    rows: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<{self.name}: {len(self)} bins of {', '.join(self.bins)}; {len(self.samples)} realisations>"

    def __getitem__(self, name: str) -> Array:
        known = {**self.arrays, **self.columns}
        if name not in known:
            raise KeyError(f"{self.name} has no {name}. It has: {', '.join(known)}.")
        return known[name]

    @property
    def bins(self) -> dict[str, Array]:
        """The columns that say which bin is which, such as k, modes and ell."""
        names = list(self.columns)
        edges = [edge for edge in ("k_low", "k_high") if edge in names]
        return {name: self.columns[name] for name in names[:names.index("mean")] + edges}

    @property
    def k(self) -> Array:
        """Each bin's mean wavenumber, in h/Mpc."""
        return self["k"]

    @property
    def ell(self) -> Array:
        """The order of a multipole, or the mean ℓ of an angular band."""
        return self["ell"]

    @property
    def mean(self) -> Array:
        return self["mean"]

    @property
    def error(self) -> Array:
        """The standard error of the mean."""
        return self["error"]

    @property
    def expected(self) -> Array:
        """The model's own prediction of the mean, or nan."""
        return self["expected"]

    @property
    def covariance(self) -> Array:
        """The unbiased sample covariance of one realisation."""
        if "covariance" not in self.arrays or len(self.samples) < 2:
            raise InputError(f"{self.name} has no covariance: that takes at least 2 realisations, and there are {len(self.samples)}.")
        return self.arrays["covariance"]

    @property
    def window_matrix(self) -> Array:
        """Takes P₀, P₂ and P₄ at window_k, end to end, or a full-sky C_ℓ from ℓ = 0, to these bins. Each row takes its own pair's."""
        if "band_windows" not in self.arrays:
            return self["window_matrix"]
        windows = self["band_windows"]
        pair, band = np.divmod(self.rows, windows.shape[1])
        return np.asarray(windows[self["band_window_index"].astype(int)[pair], band])

    @property
    def window_k(self) -> Array:
        return self["window_k"]

    @property
    def hartlap_factor(self) -> float:
        return hartlap_factor(self.independent_draws, len(self), len(self.samples))

    @cached_property
    def precision(self) -> Array:
        """The inverse of these bins' covariance, times Hartlap's factor for their number."""
        return self.hartlap_factor * inverse(self.covariance)

    def cut(
        self, *, k_min: Limit = None, k_max: Limit = None, r_min: Limit = None, r_max: Limit = None,
        ell: int | Iterable[int] | None = None, ell_min: float | None = None, ell_max: float | None = None,
        tracers: Tracer | Iterable[Tracer] | None = None, pairs: Iterable[tuple[Tracer, Tracer]] | None = None,
        where: ArrayLike | None = None,
    ) -> Statistic:
        """The bins that meet every condition, in their own order.

        Limits are inclusive, and apply to a bin's mean, or to every side of a triangle. A limit may be a dict by multipole, as in
        {0: 0.2, 2: 0.15}, which also leaves out the other multipoles. tracers keeps all pairs among those, by name or number, and
        pairs only the given ones. where is a boolean for each bin.
        """
        conditions = k_min, k_max, r_min, r_max, ell, ell_min, ell_max, tracers, pairs
        if self.name == JOINT and any(condition is not None for condition in conditions):
            raise InputError("The joint statistic has bins of several kinds. Cut each statistic, and give them to Results.join.")
        keep = np.ones(len(self), bool) if where is None else np.array(where)
        if keep.dtype != bool or keep.shape != (len(self),):
            raise InputError(f"where must be {len(self)} booleans, one for each bin of {self.name}.")
        for coordinate, low, high in ("k", k_min, k_max), ("r", r_min, r_max), ("ell", ell_min, ell_max):
            keep &= within(self, coordinate, low, np.greater_equal) & within(self, coordinate, high, np.less_equal)
        if ell is not None:
            keep &= of_values(self, "ell", ell)
        if tracers is not None:
            keep &= of_tracers(self, tracers)
        if pairs is not None:
            keep &= of_pairs(self, pairs)
        if not keep.any():
            raise InputError(f"The cut leaves none of the {len(self)} bins of {self.name}.")
        return self._take(np.flatnonzero(keep))

    def _take(self, kept: NDArray[np.intp]) -> Statistic:
        arrays = dict(self.arrays)
        for name, array in self.arrays.items():
            if name.startswith("covariance") or name == "correlation":
                arrays[name] = array[np.ix_(kept, kept)]
            elif name == "window_matrix":
                arrays[name] = array[kept]
        columns = {name: column[kept] for name, column in self.columns.items()}
        return replace(self, columns=columns, samples=self.samples[:, kept], arrays=arrays, rows=self.rows[kept])
