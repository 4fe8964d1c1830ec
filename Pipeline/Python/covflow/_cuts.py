"""Conditions on a statistic's bins, each as a boolean for every bin."""
from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

if TYPE_CHECKING:
    from ._statistic import Statistic

Limit = float | Mapping[int, float] | None
Tracer = str | int
Kept = NDArray[np.bool_]


def column(statistic: Statistic, name: str) -> NDArray[np.float64]:
    if name not in statistic.columns:
        raise InputError(f"{statistic.name} has no {name} to cut in. Its bins have: {', '.join(statistic.bins)}.")
    return statistic.columns[name]


def within(statistic: Statistic, coordinate: str, limit: Limit, compare: np.ufunc) -> Kept:
    keep = np.ones(len(statistic), bool)
    if limit is None:
        return keep
    limits = np.full(len(statistic), np.nan)
    if isinstance(limit, Mapping):
        for ell, own in limit.items():
            limits[of_values(statistic, "ell", ell)] = own
    else:
        limits[:] = limit
    is_triangle = coordinate == "k" and "k3" in statistic.columns
    for name in ("k1", "k2", "k3") if is_triangle else (coordinate,):
        keep &= compare(column(statistic, name), limits)
    return keep


def of_values(statistic: Statistic, name: str, wanted: int | Iterable[int]) -> Kept:
    values, chosen = column(statistic, name), list(wanted) if isinstance(wanted, Iterable) else [wanted]
    for value in chosen:
        if value not in values:
            raise InputError(f"{statistic.name} has no {name} = {value}. It has: {', '.join(f'{own:g}' for own in np.unique(values))}.")
    return np.isin(values, chosen)


def of_tracers(statistic: Statistic, tracers: Tracer | Iterable[Tracer]) -> Kept:
    chosen = list(tracers) if isinstance(tracers, Iterable) and not isinstance(tracers, str) else [tracers]
    return of_pairs(statistic, [(first, second) for first in chosen for second in chosen])


def of_pairs(statistic: Statistic, pairs: Iterable[tuple[Tracer, Tracer]]) -> Kept:
    """In either order. A statistic with no columns of tracers is that of tracer 0."""
    first, second = (statistic.columns.get(name, np.zeros(len(statistic))) for name in ("tracer_a", "tracer_b"))
    keep = np.zeros(len(statistic), bool)
    for pair in pairs:
        if isinstance(pair, str) or np.shape(pair) != (2,):
            raise InputError(f"{pair!r} is not a pair of tracers. Write pairs=[('LRG', 'ELG')].")
        a, b = (number_of(statistic, tracer) for tracer in pair)
        keep |= ((first == a) & (second == b)) | ((first == b) & (second == a))
    return keep


def number_of(statistic: Statistic, tracer: Tracer) -> int:
    names = statistic.tracers
    if isinstance(tracer, str) and tracer in names:
        return names.index(tracer)
    if not isinstance(tracer, str) and tracer in range(max(len(names), 1)):
        return int(tracer)
    raise InputError(f"{statistic.name} has no tracer {tracer!r}. Give a name or a number from 0, of: {', '.join(names) or '0'}.")
