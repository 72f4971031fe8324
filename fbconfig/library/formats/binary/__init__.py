"""Binary device descriptions (.ffo and .ff5) are read here.

`container` cuts them up, `grammar` decodes the parts, and `reader` joins them. `catalog` reads the
menus and methods, and `provisional` holds every encoding that was made up for our sample.
"""
