"""A device's menus with values in them, from the bus or from a project.

`sheet` holds the values and the edits, `layout` arranges a menu for them, and `pictures` works out its
charts. `reading` fills a sheet, `acting` runs the actions, `search` finds entries, and `outline` prints them.
"""
