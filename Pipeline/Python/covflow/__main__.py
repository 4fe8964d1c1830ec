"""The covflow command."""
import os
import signal
import subprocess
import sys

from ._errors import CovFlowError
from ._tool import find_tool


def main() -> None:
    try:
        command = [str(find_tool()), *sys.argv[1:]]
    except CovFlowError as error:
        sys.exit(str(error))
    if os.name != "nt":
        os.execv(command[0], command)

    # Windows cannot replace a process. Ctrl-C reaches the tool too, which is left to end in its own time.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
