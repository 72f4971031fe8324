"""An open configurator for FOUNDATION Fieldbus H1.

The public API is `fbconfig.api`. Every other module is internal and may change in any release.
"""

__version__ = "0.1.0"
