"""The `fbconfig` command: finds the command that is asked for, and turns errors into exit statuses."""

import json
import sys
from collections.abc import Sequence
from itertools import takewhile

from fbconfig.errors import FbconfigError
from fbconfig_app.cli.streams import drop_output, has_lost_its_reader, prepare_streams
from fbconfig_app.cli.verbose import VerboseLog

INTERRUPTED = 130


def run(arguments: Sequence[str]) -> int:
    """Run one command line and give its exit status."""
    flags = list(takewhile(("--json", "--verbose").__contains__, arguments))
    words = [*arguments[len(flags) :], *(["--json"] if "--json" in flags else [])] or ["gui"]
    log = VerboseLog(words)
    if "--verbose" in flags:
        log.show()
    try:
        _dispatch(words, log)
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except FbconfigError as error:
        return _fail(str(error), error.exit_status, words, **error.details)
    except OSError as error:
        if has_lost_its_reader(error):
            drop_output()
            return 0
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 2, words)
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        log.close()
    return 0


def _dispatch(words: list[str], log: VerboseLog) -> None:
    """The window goes past the parser, which takes as long to load as an empty window takes to show."""
    if words[0] == "gui" and len(words) <= 2 and not words[-1].startswith("-"):
        from fbconfig_app.window import open_workbench

        sys.exit(open_workbench(*words[1:]))
    from fbconfig_app.cli.parser import build, command_names

    names = command_names()
    build([words[0]] if words[0] in names else names)(words, prog_name="fbconfig", obj=log)


def _fail(message: str, status: int, words: list[str], /, **details: object) -> int:
    from fbconfig.project.storage.location import without_passwords

    message = without_passwords(message, words)
    print(f"fbconfig: {message}", file=sys.stderr)
    if "--json" in words:
        print(json.dumps({"error": message, "status": status, **details}))
    return status


def main() -> None:
    prepare_streams()
    sys.exit(run(sys.argv[1:]))
