"""What `--verbose` does: it shows the log of the core, the drivers and the app on standard error."""

import logging
import sys
from collections.abc import Sequence

_LOGGERS = ("fbconfig", "fbconfig_drivers", "fbconfig_app")


class VerboseLog(logging.Handler):
    """The log of one command line. It shows nothing before `show` or after `close`."""

    def __init__(self, words: Sequence[str]) -> None:
        super().__init__()
        self.words = words
        """The command line. A password in it is never shown."""
        self._levels_before: dict[logging.Logger, int] = {}
        self.setFormatter(logging.Formatter("%(asctime)s.%(msecs)03d %(name)s: %(message)s", "%H:%M:%S"))

    def show(self) -> None:
        for logger in map(logging.getLogger, _LOGGERS):
            self._levels_before.setdefault(logger, logger.level)
            logger.setLevel(logging.DEBUG)
            logger.addHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        """Write to standard error as it is now, because a progress bar stands in for it while it shows."""
        from fbconfig.project.storage.location import without_passwords

        try:
            sys.stderr.write(without_passwords(self.format(record), self.words) + "\n")
        except Exception:  # A line that cannot be shown must not end the work on the bus.
            self.handleError(record)

    def close(self) -> None:
        while self._levels_before:
            logger, level = self._levels_before.popitem()
            logger.removeHandler(self)
            logger.setLevel(level)
        super().close()
