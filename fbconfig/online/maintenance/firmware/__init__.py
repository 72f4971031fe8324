"""Firmware is downloaded to a device here (EJA manual, appendix 6; ST 700 manual, 5.2).

`file` reads a `.ffd` file, `agent` speaks to one device's download objects, `plan` checks and warns,
`update` does the work, and `holding` and `carry_over` look after the loops and the settings meanwhile.
"""
