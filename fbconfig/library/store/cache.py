"""Device types as they were last assembled. An entry holds while its files and this program are the same."""

import hashlib
import logging
import os
import pickle
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from fbconfig import __version__
from fbconfig.library.model import DeviceType
from fbconfig.library.store.folder import write_atomically
from fbconfig.paths import bundled_library

_log = logging.getLogger(__name__)

_KEPT_IN_MEMORY = 64
_recent: dict[bytes, DeviceType] = {}


@cache
def _program() -> bytes:
    """Changes with the readers and the standard definitions, also between two releases."""
    package = Path(__file__).parents[1]
    stamps = [__version__]
    for root in (package, package.parent / "protocol", bundled_library() / "standard"):
        for folder, subfolders, names in os.walk(root):
            subfolders[:] = sorted(name for name in subfolders if name != "__pycache__")
            try:
                stamps += [f"{name} {Path(folder, name).stat().st_mtime_ns}" for name in sorted(names)]
            except OSError as error:
                _log.info("The files in %s cannot be dated: %s", folder, error)
    return "\n".join(stamps).encode()


def cached(
    folder: Path, key: str, inputs: Mapping[str, bytes], build: Callable[[], DeviceType]
) -> DeviceType:
    digest = hashlib.sha256(_program() + key.encode())
    for name, data in sorted(inputs.items()):
        digest.update(f"{name} {len(data)}".encode())
        digest.update(data)
    mark = digest.digest()
    if found := _recent.get(mark):
        return found
    path = folder / f"{key.replace('/', '-')}.pickle"
    if (device_type := _load(path, mark)) is None:
        device_type = build()
        data = pickle.dumps(device_type, pickle.HIGHEST_PROTOCOL)
        try:
            write_atomically(path, mark + hashlib.sha256(data).digest() + data)
        except OSError as error:
            _log.info("The type %s could not be cached: %s", key, error)
    if len(_recent) >= _KEPT_IN_MEMORY:
        forget()
    _recent[mark] = device_type
    return device_type


def forget() -> None:
    """Drop what is held in memory."""
    _recent.clear()


def _load(path: Path, mark: bytes) -> DeviceType | None:
    try:
        stored = memoryview(path.read_bytes())
    except OSError as error:
        _log.info("The cache has no usable entry: %s", error)
        return None
    data = stored[2 * len(mark) :]
    if stored[: 2 * len(mark)] != mark + hashlib.sha256(data).digest():
        return None
    device_type: DeviceType = pickle.loads(data)
    return device_type
