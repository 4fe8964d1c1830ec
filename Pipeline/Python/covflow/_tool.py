"""Runs the tool, passes on what it says, and turns its exit codes into exceptions."""
import json
import os
import re
import subprocess
import tempfile
import threading
import warnings
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO

from ._errors import CovFlowError, CovFlowWarning, InputError, Stopped
from ._progress import Display

BAD_INPUT, STOPPED = 2, 75
POLL_SECONDS = 0.2
# Frames from a warning up to the user's call: _pass_on, follow, call_tool, and run, measure or export.
USERS_FRAME = 5


def find_tool() -> Path:
    """The tool in the wheel, unless COVFLOW_TOOL names another build."""
    own = Path(__file__).parent / "bin" / ("covflow.exe" if os.name == "nt" else "covflow")
    tool = Path(os.environ.get("COVFLOW_TOOL") or own)
    if not tool.is_file():
        raise CovFlowError(f"The covflow tool is not at {tool}. Install the wheel, or set COVFLOW_TOOL to a build of the tool.")
    return tool


def check_keywords(command: str, names: Collection[str]) -> None:
    """The tool would take an unknown option for the name of a file."""
    if names:
        usage = subprocess.run([find_tool(), command, "--help"], capture_output=True, encoding="utf-8").stdout
        known = [flag.replace("-", "_") for flag in re.findall(r"^ +--([\w-]+)", usage, re.M)]
        for name in names:
            if name not in known:
                raise InputError(f"{command} has no option {name}. The choices are: {', '.join(known)}.")


def call_tool(words: Sequence[str], progress: bool, scratch: Path | None = None) -> None:
    """Ends only when the tool has. The name of a scratch folder is left out of its messages."""
    if any("\0" in word for word in words):
        raise InputError("An argument holds a NUL character, which no program can be given. Remove it.")
    display = Display(progress)
    with tempfile.TemporaryFile() as output:
        session = Session(words, output.fileno(), display, f"{scratch}{os.sep}" if scratch else "")
        try:
            session.follow()
        except BaseException:
            session.stop(gently=words[0] == "run")
            raise
        finally:
            display.clear()
            output.seek(0)
            conclusion = output.readline().decode(errors="replace").strip()
            if words[0] == "run" and conclusion:
                display.say(conclusion)

    code, complaint = session.process.returncode, "".join(session.plain_lines).strip()
    if code == BAD_INPUT:
        raise InputError(complaint)
    if code == STOPPED:
        raise Stopped(conclusion)
    if code < 0:
        raise CovFlowError(f"The tool was ended by signal {-code}; signal 9 often means too little memory. {complaint}".strip())
    if code != 0:
        raise CovFlowError(complaint or f"The tool ended with code {code}.")
    for line in session.plain_lines:
        display.say(line.rstrip())


class Session:
    """The tool's process. It reports in lines of JSON on standard error, and a run stops when standard input has a byte or ends."""

    def __init__(self, words: Sequence[str], output: int, display: Display, hidden: str) -> None:
        self._display, self._hidden = display, hidden
        self._lines: SimpleQueue[str | None] = SimpleQueue()
        self.plain_lines: list[str] = []
        try:
            self.process = subprocess.Popen(
                [str(find_tool()), *words], stdin=subprocess.PIPE, stdout=output, stderr=subprocess.PIPE,
                env={**os.environ, "COVFLOW_DRIVEN": "1"}, encoding="utf-8", errors="replace")
        except OSError as error:
            raise CovFlowError(f"{find_tool()} cannot be run: {error}") from error
        threading.Thread(target=self._read, args=[self.process.stderr], daemon=True).start()

    def follow(self) -> None:
        while True:
            try:
                line = self._lines.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if line is None:
                break
            self._pass_on(line)
        self.process.wait()
        self._close_input()

    def stop(self, gently: bool) -> None:
        """A run writes its results so far. A second interrupt kills it, which loses only the realisations in flight."""
        try:
            if gently:
                self._display.say("Stopping. Interrupt again to stop at once.")
                self._close_input("stop")
                self.process.wait()
        finally:
            self.process.kill()
            self.process.wait()
            self._close_input()

    def _close_input(self, last_word: str = "") -> None:
        # Closing alone is not heard if a forked child still holds the pipe.
        if self.process.stdin is not None and not self.process.stdin.closed:
            with suppress(OSError), self.process.stdin as pipe:
                pipe.write(last_word)

    def _read(self, stream: IO[str]) -> None:
        """On a thread of its own, because Windows cannot interrupt a read."""
        with stream:
            for line in stream:
                self._lines.put(line)
        self._lines.put(None)

    def _pass_on(self, line: str) -> None:
        if not line.startswith('{"kind":'):
            self.plain_lines.append(line.replace(self._hidden, ""))
            return
        event = json.loads(line)
        text = event["text"].replace(self._hidden, "")
        if event["kind"] == "progress":
            self._display.show(event["share"], text)
        elif event["kind"] == "warning":
            self._display.clear()
            warnings.warn(text, CovFlowWarning, stacklevel=USERS_FRAME)
        else:
            self._display.say(text)
