"""Covariance matrices of galaxy statistics from fast mock universes: runs the covflow tool, and reads its results."""
from ._commands import export, measure, run
from ._errors import CovFlowError, CovFlowWarning, InputError, Stopped
from ._results import Results, load
from ._statistic import Statistic

__all__ = ["CovFlowError", "CovFlowWarning", "InputError", "Results", "Statistic", "Stopped", "export", "load", "measure", "run"]
