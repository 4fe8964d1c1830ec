"""Progress on one line that is redrawn in a terminal or a notebook, and on a few plain lines in a log."""
import shutil
import sys
import time

BAR_WIDTH = 20
FIRST_LOG_SECONDS, LEAST_LOG_SECONDS, MOST_LOG_SECONDS = 2.0, 5.0, 600.0


class Display:
    def __init__(self, visible: bool) -> None:
        # Notebooks honour a carriage return, but paint standard error red.
        get_ipython = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)
        in_notebook = hasattr(get_ipython(), "kernel")
        self._stream = (sys.stdout if in_notebook else sys.stderr) if visible else None
        self._redraws = in_notebook or (self._stream is not None and self._stream.isatty())
        self._most_columns = sys.maxsize if in_notebook else shutil.get_terminal_size().columns - 1
        self._columns_drawn = 0
        self._start = time.monotonic()
        self._next_line_due = FIRST_LOG_SECONDS

    def show(self, share: float, text: str) -> None:
        elapsed = time.monotonic() - self._start
        if self._redraws:
            line = f"[{'#' * round(share * BAR_WIDTH):.<{BAR_WIDTH}}] {text}"[:self._most_columns]
            self._write("\r" + line.ljust(self._columns_drawn))
            self._columns_drawn = len(line)
        elif elapsed >= self._next_line_due:
            self._next_line_due = elapsed + min(max(elapsed / 4, LEAST_LOG_SECONDS), MOST_LOG_SECONDS)
            self.say(text)

    def say(self, text: str) -> None:
        self.clear()
        self._write(text + "\n")

    def clear(self) -> None:
        if self._columns_drawn:
            self._write("\r" + " " * self._columns_drawn + "\r")
            self._columns_drawn = 0

    def _write(self, text: str) -> None:
        if self._stream is not None:
            encoding = getattr(self._stream, "encoding", None) or "utf-8"
            self._stream.write(text.encode(encoding, "replace").decode(encoding))
            self._stream.flush()
