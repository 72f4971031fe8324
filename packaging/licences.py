"""Finds the licence texts of all that a bundle holds."""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

COMMON = ("Apache-2.0", "GPL-3.0", "LGPL-2.1", "LGPL-3.0", "MPL-2.0")
"""For the libraries within wheels that bring no text for them, such as Qt and libusb."""


def licence_files(sources: Iterable[str]) -> dict[str, Path]:
    """Return the texts for these bundled files, each by its name in the bundle's `licences` folder."""
    bundled = set(map(Path, sources))
    spdx = Path(str(metadata.distribution("spdx").locate_file("spdx/data")))
    return {
        **{f"{name}.txt": spdx / f"{name}.txt" for name in COMMON},
        **dict(_of_packages(bundled)),
        **dict(_of_python(bundled)),
    }


def _of_packages(bundled: set[Path]) -> Iterator[tuple[str, Path]]:
    for package in metadata.distributions():
        files = {file: Path(str(file.locate())) for file in package.files or ()}
        if bundled.isdisjoint(files.values()):
            continue
        texts = [f for f in files if re.search(r"licen[cs]e|copying|notice", str(f), re.IGNORECASE)]
        texts = [f for f in texts if f.suffix not in (".py", ".pyc")]
        if not texts and not package.name.lower().startswith(("pyside6", "shiboken6")):  # LGPL-3.0
            raise SystemExit(f"{package.name} is in the bundle, and has no licence text.")
        for text in texts:
            yield f"{package.name}/{re.sub(r'.*[.]dist-info/(licenses/)?', '', str(text))}", files[text]


def _of_python(bundled: set[Path]) -> Iterator[tuple[str, Path]]:
    """python.org's text covers the libraries that come with Python. conda has a package for each."""
    prefix = Path(sys.base_prefix)
    places = (
        prefix / "LICENSE.txt",
        prefix / "LICENSE_PYTHON.txt",
        Path(json.__file__).parents[1] / "LICENSE.txt",
    )
    yield "Python/LICENSE.txt", next(place for place in places if place.exists())
    for record in prefix.glob("conda-meta/*.json"):
        package = json.loads(record.read_bytes())
        if not bundled.isdisjoint(prefix / file for file in package["files"] if file.endswith(".dll")):
            folder = Path(package["extracted_package_dir"], "info/licenses").absolute()
            if not folder.parent.is_dir():
                raise SystemExit(f"The licence of {package['name']} is gone from conda's cache: {folder}.")
            for text in filter(Path.is_file, folder.rglob("*")):
                yield f"Python/{package['name']}/{text.relative_to(folder).as_posix()}", text
