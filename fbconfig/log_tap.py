"""A handler that gets the whole log of the core, the drivers and the app for a while."""

import logging

_LOGGERS = ("fbconfig", "fbconfig_drivers", "fbconfig_app")


class LogTap(logging.Handler):
    """It gets nothing before `show` or after `close`. A subclass says in `emit` where the lines go."""

    def __init__(self) -> None:
        super().__init__()
        self._levels_before: dict[logging.Logger, int] = {}
        self.setFormatter(logging.Formatter("%(asctime)s.%(msecs)03d %(name)s: %(message)s", "%H:%M:%S"))

    def show(self) -> None:
        for logger in map(logging.getLogger, _LOGGERS):
            self._levels_before.setdefault(logger, logger.level)
            logger.setLevel(logging.DEBUG)
            logger.addHandler(self)

    def close(self) -> None:
        while self._levels_before:
            logger, level = self._levels_before.popitem()
            logger.removeHandler(self)
            logger.setLevel(level)
        super().close()
