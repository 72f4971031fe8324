"""What `--verbose` does: it shows the log of the core, the drivers and the app on standard error."""

import logging
import sys
from collections.abc import Sequence

from fbconfig.log_tap import LogTap


class VerboseLog(LogTap):
    """The log of one command line. It shows nothing before `show` or after `close`."""

    def __init__(self, words: Sequence[str]) -> None:
        super().__init__()
        self.words = words
        """The command line. A password in it is never shown."""

    def emit(self, record: logging.LogRecord) -> None:
        """Write to standard error as it is now, because a progress bar stands in for it while it shows."""
        from fbconfig.project.storage.location import without_passwords

        try:
            sys.stderr.write(without_passwords(self.format(record), self.words) + "\n")
        except Exception:  # A line that cannot be shown must not end the work on the bus.
            self.handleError(record)
