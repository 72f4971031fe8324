"""Downloads to the simulator, and records a setpoint step. `python step_test.py PROJECT PID SETPOINT`."""

import sys

from fbconfig import api


def main(location: str, pid: str, setpoint: str) -> None:
    with api.connect("sim:", api.open_project(location)) as bus:
        bus.download()
        bus.sleep(120)
        bus.write(f"{pid}.SP.VALUE", float(setpoint))
        print("seconds,PV")
        for seconds in range(0, 121, 5):
            print(f"{seconds},{bus.read(f'{pid}.PV.VALUE'):.1f}")
            bus.sleep(5)


if __name__ == "__main__":
    main(*sys.argv[1:])
