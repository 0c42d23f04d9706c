"""The process that `--run` starts: it runs cells in IPython, and keeps only the answer records."""

import _thread
import contextlib
import json
import os
import signal
import sys
import threading
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from ..homework import MAX_BYTES, MIME


class _Shell(InteractiveShell):
    def enable_gui(self, gui: Any = None) -> None:
        """Let `%matplotlib` pass: there is no screen."""

    def showtraceback(self, *args: Any, **kwargs: Any) -> None:
        """Spend no time on what nobody reads."""

    @contextlib.contextmanager
    def _tee(self, channel: Any) -> Any:
        yield  # IPython would keep all that is printed.


def _interrupt() -> None:
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        os.kill(os.getpid(), signal.SIGINT)


def main(cells: Path, log: Path, seconds: float, memory: int) -> None:
    """Write a line of JSON to `log` for each record, and for each cell that fails."""
    if sys.platform != "win32":
        import resource

        for kind, most in ((resource.RLIMIT_DATA, memory), (resource.RLIMIT_FSIZE, MAX_BYTES)):
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def note(entry: Any) -> None:
        with log.open("a", encoding="utf-8") as file:
            file.write(json.dumps(entry) + "\n")

    def publish(data: Any, *args: Any, **kwargs: Any) -> None:
        if MIME in data:
            note(data[MIME])

    shell: Any = _Shell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    shell.display_pub.publish = publish
    for number, source in enumerate(json.loads(cells.read_bytes()), 1):
        timer = threading.Timer(seconds, _interrupt)
        error: BaseException | None
        try:
            timer.start()
            result = shell.run_cell(source, store_history=True)
            timer.cancel()
            error = result.error_before_exec or result.error_in_exec
        except KeyboardInterrupt as late:
            error = late
        if isinstance(error, KeyboardInterrupt):
            note(f"code cell {number} ran out of time")
        elif error is not None:
            note(f"code cell {number} raised {type(error).__name__}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]))
    os._exit(0)  # A thread that a cell left running would keep the process alive.
