"""Prints the seconds that a reference library takes on one thread: the least of several runs.

usage: yardsticks.py fft SIZE | sht NSIDE LMAX
"""
import os
import sys
import timeit
from typing import Callable

os.environ["OMP_NUM_THREADS"] = "1"


def fftw_pair(size: int) -> Callable[[], object]:
    """F: a real float32 cube to its modes and back, with measured plans."""
    import pyfftw

    cube = pyfftw.zeros_aligned((size,) * 3, "float32")
    spectrum = pyfftw.zeros_aligned((size, size, size // 2 + 1), "complex64")
    plans = [
        pyfftw.FFTW(source, target, axes=range(3), direction=direction, flags=("FFTW_MEASURE",), planning_timelimit=120)
        for source, target, direction in ((cube, spectrum, "FFTW_FORWARD"), (spectrum, cube, "FFTW_BACKWARD"))
    ]
    cube.fill(0)
    return lambda: [plan.execute() for plan in plans]


def healpy_analysis(nside: int, lmax: int) -> Callable[[], object]:
    import healpy
    import numpy

    pixels = numpy.random.default_rng(1).normal(size=healpy.nside2npix(nside))
    return lambda: healpy.map2alm(pixels, lmax=lmax, iter=0)


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[2:]]
    job = fftw_pair(*numbers) if sys.argv[1] == "fft" else healpy_analysis(*numbers)
    print(min(timeit.repeat(job, number=1, repeat=2 if numbers[0] > 512 else 9)))
