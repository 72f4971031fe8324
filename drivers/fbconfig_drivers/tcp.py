"""`tcp://host:port`: FDA messages, SM and FMS alike, on one TCP stream."""

from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Bus
from fbconfig_drivers import urls
from fbconfig_drivers.fda.client import FdaBus, Patience
from fbconfig_drivers.sockets import StreamChannel

FORM = "tcp://host:port[/link]"


def open_bus(url: str, options: BusOptions, patience: Patience | None = None) -> Bus:
    where = urls.parse(url, FORM)
    channels = [lambda: StreamChannel.connect(url, where.host, where.port)]
    return FdaBus(url, options, channels, where.link, patience)
