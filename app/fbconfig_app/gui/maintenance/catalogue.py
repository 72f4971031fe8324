"""The procedures by command name, with title and icon. It imports nothing: the menus are made from it."""

PROCEDURES = {
    "loop-check": ("Loop check", "playlist-check"),
    "trim": ("Sensor trim", "tune-vertical"),
    "stroke": ("Stroke test", "valve"),
    "run-block": ("Run a block alone", "play-box-outline"),
    "rerange": ("Re-range", "arrow-expand-horizontal"),
    "tank-level": ("Tank level polynomial", "storage-tank-outline"),
    "curve": ("Characterizer curve", "chart-bell-curve-cumulative"),
    "instantiate": ("Create a block", "plus-box-outline"),
    "delete-block": ("Delete a block", "minus-box-outline"),
    "write-lock": ("Write lock", "lock-outline"),
    "restart": ("Restart or factory defaults", "restart"),
    "firmware": ("Firmware download", "chip"),
}
