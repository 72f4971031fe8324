"""How the NE 107 categories look, and in which order they matter."""

from fbconfig.library.values.ne107 import CATEGORIES, Category
from fbconfig_app.gui.style.theme import Tone

SYMBOLS: dict[Category, tuple[str, Tone]] = {
    Category.FAILURE: ("close-circle", "error"),
    Category.FUNCTION_CHECK: ("wrench", "bus"),
    Category.OUT_OF_SPECIFICATION: ("help-rhombus", "warning"),
    Category.MAINTENANCE: ("oil", "accent"),
    Category.GOOD: ("check-circle", "good"),
}
URGENCY = (CATEGORIES[0], None, *CATEGORIES[1:], Category.GOOD)
"""None stands for a device that cannot be read."""
