"""The unbiased inverse of a sample covariance."""
import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

# The share of a bin's variance that the other bins must leave unexplained, as in the tool.
LEAST_INDEPENDENT_SHARE = 1e-11


def hartlap_factor(draws: int, bins: int, realisations: int) -> float:
    """(n − p − 2)/(n − 1) for n independent draws of p bins (Hartlap et al. 2007)."""
    if draws < bins + 3:
        unit = "realisations" if draws == realisations else "pairs of realisations"
        raise InputError(
            f"A precision matrix for {bins} bins needs at least {bins + 3} {unit} (the number of bins plus 3), and there are {draws}. "
            "Cut to fewer bins, or run more realisations.")
    return (draws - bins - 2) / (draws - 1)


def inverse(covariance: NDArray[np.float64]) -> NDArray[np.float64]:
    """By way of the correlation matrix, because the variances may span many orders of magnitude."""
    deviation = np.sqrt(np.diag(covariance))
    unusable = np.flatnonzero(~(np.isfinite(deviation) & (deviation > 0)))
    if unusable.size:
        raise InputError(f"There is no precision matrix: bin {unusable[0]} (counting from 0) is constant or not finite. Cut it out.")
    dependent = InputError("There is no precision matrix: some bins are linearly dependent on others. Cut them out.")
    scale = np.outer(deviation, deviation)
    try:
        root = np.linalg.inv(np.linalg.cholesky(covariance / scale))
    except np.linalg.LinAlgError:
        raise dependent from None
    inverse_correlation = root.T @ root
    if not np.all(np.diag(inverse_correlation) * LEAST_INDEPENDENT_SHARE < 1):
        raise dependent
    return np.asarray(inverse_correlation / scale, dtype=np.float64)
