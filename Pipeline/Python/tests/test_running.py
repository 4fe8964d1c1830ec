"""covflow.run: settings, messages and interrupts."""
import contextlib
import io
import json
import os
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path

import covflow
import numpy as np
from support import FIELDS, InScratchFolder, run

ENDLESS = {**FIELDS, "realisations": 10_000_000}


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "Gave up waiting."
        time.sleep(0.05)


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Running(InScratchFolder):
    def test_a_dict_of_numpy_values_is_the_campaign_of_the_same_file(self):
        k = np.geomspace(1e-4, 100, 200)
        table = np.column_stack([k, 2e5 * k / (1 + (k / 0.02) ** 2.6)])
        Path("in put").mkdir()
        np.savetxt("in put/pk.txt", table)
        Path("in put/own.toml").write_text(
            'realisations = 4\n[grid]\nsize = 16\nbox = 400.1\n[spectrum]\nfile = "pk.txt"\n[bins]\nedges = [0.02, 0.05, 0.1]\n')
        from_file = run(Path("in put/own.toml"), None)
        self.assertEqual(from_file.folder, Path("results/own").absolute())

        name = 'a "b" = \\ é 🌌\n#'
        settings = {
            "name": name, "realisations": np.int64(4), "seed": None, "grid.size": np.array(16), "grid": {"box": np.float32(400.1)},
            "bins": {"edges": np.array([0.02, 0.05, 0.1], np.float32)}, "modes": {"paired": np.bool_(False)},
        }
        for number, file in enumerate([Path("in put/pk.txt"), table]):
            from_dict = run(settings, f"dict{number}", overrides={"spectrum": {"file": file}})
            np.testing.assert_array_equal(from_dict["field_power"].samples, from_file["field_power"].samples)
            self.assertEqual(from_dict.settings["name"], name)

    def test_bad_input_raises_with_the_tools_message(self):
        for settings, message in [
            ({**FIELDS, "spectrum": {"smooting": 1}}, "Did you mean spectrum.smoothing"),
            ({"grid": {"size": 250000, "box": 1}}, "grid.size = 250000"),
            ({**FIELDS, "seed": object()}, "seed is a object"),
            ({}, r"\[grid\] is missing"),
            ("absent.toml", "absent.toml"),
            (5, "is not a path"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(covflow.InputError, message):
                run(settings, "refused")
        self.assertFalse(Path("refused").exists())

    def test_warnings_reach_the_caller_and_a_terminal_gets_a_bar(self):
        terminal = Terminal()
        with self.assertWarnsRegex(covflow.CovFlowWarning, "no precision matrix") as caught, contextlib.redirect_stderr(terminal):
            results = covflow.run({**FIELDS, "realisations": 3}, "few")
        self.assertEqual(caught.filename, __file__)
        self.assertIn(str(caught.warning), results.warnings)
        self.assertRegex(terminal.getvalue(), r"(?s)\r\[#{20}\] 3/3 realisations.*\rFinished 3 realisations")

    @unittest.skipIf(os.name == "nt", "It sends POSIX signals.")
    def test_an_interrupted_or_killed_python_leaves_a_run_that_carries_on(self):
        for number in signal.SIGINT, signal.SIGKILL:
            out = Path(number.name)
            code = f"import covflow, signal; signal.signal(2, signal.default_int_handler); covflow.run({ENDLESS}, '{out}', threads=1)"
            with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True) as python:
                try:
                    wait_until(lambda: (out / "ledger.bin").exists() and (out / "ledger.bin").stat().st_size > 10_000)
                finally:
                    python.send_signal(number)
                said = python.communicate(timeout=120)[1]
            if number == signal.SIGINT:
                self.assertRegex(said, r"(?s)The same command carries on.*KeyboardInterrupt")
            else:
                wait_until(lambda: json.loads((out / "run.json").read_text())["state"] != "running")
            self.assertEqual(covflow.load(out).state, "stopped")

        longer = {**FIELDS, "realisations": 50 + max(len(covflow.load(out)["field_power"].samples) for out in ("SIGKILL", "SIGINT"))}
        whole = run(longer, "whole")["field_power"].covariance
        for out in "SIGKILL", "SIGINT":
            np.testing.assert_array_equal(run(longer, out)["field_power"].covariance, whole)
