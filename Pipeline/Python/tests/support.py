"""What the tests share."""
import contextlib
import os
import tempfile
import unittest
import warnings
from pathlib import Path

import covflow

FIELDS = {"realisations": 30, "grid": {"size": 16, "box": 400.0}}


class InScratchFolder(unittest.TestCase):
    """The tests of a class work in one empty folder."""

    @classmethod
    def setUpClass(cls):
        stack = contextlib.ExitStack()
        cls.addClassCleanup(stack.close)
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        stack.callback(os.chdir, Path.cwd())
        os.chdir(folder)
        stack.enter_context(warnings.catch_warnings())
        warnings.simplefilter("ignore", covflow.CovFlowWarning)


def run(settings, out, **options):
    return covflow.run(settings, out, progress=False, **options)


def measure(*data, **options):
    return covflow.measure(*data, progress=False, **options)
