name: Hardware report
description: What fbconfig did on a real segment, whether it worked or not.
title: "Hardware: "
body:
  - type: markdown
    attributes:
      value: |
        fbconfig rests on assumptions about the protocol that nobody has tried on hardware, so a report that
        all went well helps as much as one of a fault. Use a bench segment, and not a running plant.
  - type: input
    id: interface
    attributes:
      label: Interface
      description: The card or linking device, with the version of its firmware or software.
      placeholder: NI USB-8486 with NI-FBUS 16.0
    validations:
      required: true
  - type: textarea
    id: devices
    attributes:
      label: Devices
      description: Each device's maker, model and revision. Name any other host that is on the segment.
    validations:
      required: true
  - type: textarea
    id: events
    attributes:
      label: What you did, and what happened
      description: >-
        Give the command or the clicks, and the message word for word. If a valve moved or a block changed
        its mode when it should not have, say that first.
    validations:
      required: true
  - type: markdown
    attributes:
      value: |
        ### The self-test

        Run `fbconfig selftest --bus URL --report selftest.zip`, or choose Online > Self-test in the workbench.
        It only reads, and takes about a minute. The command writes the zip even if the bus cannot be opened.

        | In the zip | What it holds |
        |---|---|
        | `results.txt`, `results.json` | which assumptions hold, with the evidence |
        | `capture.pcap` | the traffic, if the driver records it |
        | `log.txt` | each request, and each error that was passed over |
        | `versions.txt` | the versions of fbconfig, Python, the libraries and your operating system |
        | `README.txt` | this list |

        **Anyone can read what you attach here, so look through the zip first.** It reveals the bus URL, each
        device's tag, id, address and type, and every value that was read: block tags, descriptions, wiring,
        schedules, ranges, tuning, setpoints, measurements, and any password that a device lets be read.
        It holds no project file, no device file and no audit log.
  - type: textarea
    id: selftest
    attributes:
      label: selftest.zip
      description: >-
        Drag the zip into this box. If you may not publish it, say so, and paste the lines of results.txt that
        you can. Attach no vendor's DD or CFF file.
    validations:
      required: true
  - type: textarea
    id: nifbus
    attributes:
      label: With an NI card, the output of fbconfig nifbus-api
      render: text
