"""A socket's failure has the same words on every system."""

import errno
import socket

import pytest

from fbconfig.errors import BusError
from fbconfig.online.live.connect import connect
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.sockets import reason_of


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (10061, "connection refused"),
        (errno.ECONNREFUSED, "connection refused"),
        (10054, "connection reset by peer"),
        (10065, "no route to host"),
        (10048, "address already in use"),
        (10055, "kein Pufferspeicher"),
    ],
)
def test_winsocks_numbers(number, words):
    assert reason_of(OSError(number, "Kein Pufferspeicher.")) == words


def test_a_port_with_no_listener():
    with socket.socket() as closed, pytest.raises(BusError, match=r"reached: connection refused\. Check"):
        closed.bind(("127.0.0.1", 0))
        connect(f"tcp://127.0.0.1:{closed.getsockname()[1]}")


@pytest.mark.parametrize("protocol", ["tcp", "hse"])
def test_a_port_is_never_shared_by_two_servers(protocol):
    with serve([], protocol=protocol) as first, pytest.raises(BusError, match=r": address already in use\."):
        serve([], port=first.port, protocol=protocol)
