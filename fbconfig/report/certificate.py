"""One record as a certificate to print and sign."""

from collections.abc import Iterator
from datetime import date

from fbconfig import __version__
from fbconfig.project.model import WorkRecord
from fbconfig.report.model import Figure, Heading, Paragraph, Part, Report, Table
from fbconfig.report.records import PLOT, facts, label, moment, tables
from fbconfig.report.stroke_chart import stroke_svg

SIMULATED = "This work was done on the simulator, not on a real device. It proves nothing about a device."
_DEVICE = ("device", "device id", "device type")
_GOOD = ("passed", "done", "finished")
_LINE = "_" * 30


def build_certificate(record: WorkRecord) -> Report:
    """Build the certificate of any record, also of one that an earlier release has made."""
    subtitle = f"{record.tag}, printed {date.today():%Y-%m-%d} with fbconfig {__version__}"
    return Report(f"{label(record.kind)} certificate", subtitle, list(_parts(record)), [])


def _parts(record: WorkRecord) -> Iterator[Part]:
    details, found = facts(record), dict(tables(record))
    if any(word in details.get("bus", "") for word in ("simulator", "sim:")):
        del details["bus"]
        yield Paragraph(SIMULATED, "error")
    if details.get("values") == "none":
        del details["values"]
    readings = [details.pop(key) for key in ("as found", "as left") if key in details]
    if len(readings) == 2:
        found.setdefault("values", Table(["Name", "As found", "As left"], [["Reading", *readings]]))
    rows = [[label(key).replace(" id", " ID"), details.pop(key)] for key in _DEVICE if key in details]
    rows += [["Done by", record.who], ["Done at", moment(record.when)]]
    rows += ([label(key), text] for key, text in details.items() if text != '""')
    yield Table(["Tag", record.tag], rows)
    yield Heading(2, f"Result: {record.result}")
    if record.result not in _GOOD:
        yield Paragraph("This work did not end with a pass.", "error")
    for name, table in sorted(found.items(), key=lambda item: item[0] != "values"):
        yield Heading(3, "As found and as left" if name == "values" else label(name))
        yield table
    if record.details.get("values") == []:
        yield Paragraph("No value has changed.", "muted")
    if svg := stroke_svg(record.details.get(PLOT)):
        yield Figure(svg)
    yield Paragraph(f"\xa0\nSignature {_LINE}\xa0\xa0\xa0\xa0Date {_LINE[:16]}")
