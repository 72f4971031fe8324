"""The commands behind a pipe, with no console, and started by run.py."""

import subprocess
from pathlib import Path

from tests.support.processes import end, start_python

PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
WITHOUT_STREAMS = """
import sys
from fbconfig_app.cli.main import main
sys.stdin = sys.stdout = sys.stderr = None
main()
"""
ENDLESS = """
from fbconfig_app.cli import main
def print_on(*_):
    while True:
        print("line")
main._dispatch = print_on
main.main()
"""
HANDED_OVER = """
import sys, run
sys.exit(run.hand_over([sys.executable, "-c", sys.argv[1]]))
"""
CLEARING_UP = """
import signal, sys, time
signal.signal(signal.SIGINT, signal.SIG_IGN)
print("working", flush=True)
time.sleep(2)
sys.exit(7)
"""


def test_a_pipe_gets_every_letter(tmp_path):
    process = start_python("-m", "fbconfig_app", "check", tmp_path / "Süd 流量.toml", **PIPES)
    assert "Süd 流量.toml does not exist" in process.communicate()[1]


def test_a_program_with_no_console_does_its_work(tmp_path):
    source = Path(__file__).parents[1] / "data" / "cascade.toml"
    process = start_python("-c", WITHOUT_STREAMS, "--verbose", "convert", source, tmp_path / "p.fbproj")
    assert (process.wait(), (tmp_path / "p.fbproj").exists()) == (0, True)


def test_a_reader_that_ends_is_no_error():
    with start_python("-c", ENDLESS, **PIPES) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_run_py_lets_a_command_clear_up_after_ctrl_c():
    with start_python("-c", HANDED_OVER, CLEARING_UP, cwd=Path(__file__).parents[2], **PIPES) as process:
        assert process.stdout.readline() == "working\n"
        end(process, "Ctrl+C")
        assert process.wait() == 7
