"""Goes from nothing to a pressure loop that runs on the simulator. `python first_loop.py PROJECT`."""

import sys

from fbconfig import api

BAR = {"EU_0": 0, "EU_100": 16, "UNITS_INDEX": "bar"}


def design(location: str) -> api.Project:
    project = api.new_project(location, "First loop")
    segment = project.add_segment("SEG-01")
    segment.add_device("PT-101", "Generic transmitter")
    segment.add_device("PV-101", "Generic positioner")
    loop = segment.add_template("single-loop", period_ms=500)
    print(f"{loop.name}: {', '.join(loop.wires)}")
    for name, value in {
        "PI-101.CHANNEL": 1,
        "PI-101.L_TYPE": "Direct",
        "PI-101.XD_SCALE": BAR,
        "PI-101.OUT_SCALE": BAR,
        "PIC-101.PV_SCALE": BAR,
        "PIC-101.SP_HI_LIM": 14,
        "PIC-101.SP.VALUE": 8,
        "PIC-101.GAIN": 1,
        "PIC-101.RESET": 5,
        "PY-101.CHANNEL": 1,
    }.items():
        segment.set(name, value)
    print(f"The loop takes {segment.schedule().latencies[loop.name]:g} ms.")
    project.save()
    return project


def main(location: str) -> None:
    project = design(location)
    for finding in project.check():
        print(f"{finding.severity}: {finding.message}")
    with api.connect("sim:?factory=1", project) as bus:  # The devices are as shipped.
        for node in bus.scan():
            if node.state == "at a default address":
                print(f"Found a {node.model} with the id {node.device_id}.")
        if problems := bus.commission().problems:
            sys.exit("\n".join(problems))
        calibration = bus.run_method("PV-101.TB1", "travel_calibration", ["ok"])
        print(calibration.message)
        if not (calibration.passed and bus.download().verified):
            sys.exit("The loop was not started.")
        bus.sleep(180)
        pressure, (mode,) = bus.read("PIC-101.PV.VALUE"), bus.read("PIC-101.MODE_BLK.ACTUAL")
        print(f"PIC-101 holds {pressure:.1f} bar in {mode}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
