"""The three guides in a real window, under a window manager, with real pointer and key events."""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("Xvfb", "openbox", "xdotool"))), reason="it needs Xvfb, openbox and xdotool"
)


@pytest.fixture
def display():
    """Gives the environment of a screen of its own."""
    quiet = {"stderr": subprocess.DEVNULL, "text": True}
    screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(screen, stdout=subprocess.PIPE, **quiet) as server:
        environment = {
            **os.environ,
            "DISPLAY": f":{server.stdout.readline().strip()}",
            "QT_QPA_PLATFORM": "xcb",
        }
        with subprocess.Popen(["openbox"], env=environment, stdout=subprocess.DEVNULL, **quiet) as manager:
            while subprocess.run(
                ["xdotool", "get_num_desktops"], env=environment, capture_output=True
            ).returncode:
                assert manager.poll() is None
                time.sleep(0.05)
            yield environment
            manager.terminate()
        server.terminate()


@pytest.mark.timeout(300)
@pytest.mark.parametrize("name", ["design", "bench", "commissioning", "unaddressed", "manual", "lists"])
def test_a_walk_with_the_mouse(display, name, tmp_path):
    command = [sys.executable, "-m", "tests.support.walks", name, tmp_path]
    root = Path(__file__).parents[2]
    walk = subprocess.run(command, env=display, cwd=root, capture_output=True, encoding="utf-8", timeout=240)
    assert walk.returncode == 0, f"{walk.stderr}\nThe screen at the end: {tmp_path / 'last.png'}"
    guide = root / f"docs/guides/{name}.md"
    shown = re.findall(r"images/(.*?\.png)", guide.read_text(encoding="utf-8")) if guide.exists() else []
    assert {path.name for path in tmp_path.glob("*.png")} == {*shown, "last.png"}
