"""`hse://host[/link]`: an H1 link behind an FF HSE linking device.

System management goes over UDP to port 1091, and the session to port 1090, over UDP or TCP.
"""

from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus
from fbconfig_drivers import urls
from fbconfig_drivers.fda.client import FdaBus, Patience
from fbconfig_drivers.fda.exchange import Channel
from fbconfig_drivers.fda.services import FMS_PORT
from fbconfig_drivers.sockets import DatagramChannel, StreamChannel

FORM = "hse://host[:port][/link][?session=udp|tcp&sm_port=N]"


def open_bus(url: str, options: BusOptions, patience: Patience | None = None) -> Bus:
    where = urls.parse(url, FORM, FMS_PORT, ("session", "sm_port"))
    transport = where.settings.get("session", "udp")
    if transport not in ("udp", "tcp"):
        raise urls.bad_url(url, f"a session cannot go over {transport or 'nothing'}", FORM)
    sm_port = urls.number(where.settings.get("sm_port", str(where.port + 1)), 0xFFFF)
    if sm_port is None:
        raise urls.bad_url(url, "sm_port needs a port from 1 to 65535", FORM)

    def session() -> Channel:
        connect = StreamChannel.connect if transport == "tcp" else DatagramChannel
        return connect(url, where.host, where.port)

    channels = [session, lambda: DatagramChannel(url, where.host, sm_port)]
    return FdaBus(url, options, channels, where.link, patience)
