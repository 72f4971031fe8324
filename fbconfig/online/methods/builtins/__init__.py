"""What each builtin does. `fbconfig.library.methods.builtins` has their arguments."""

from collections.abc import Mapping

from fbconfig.online.methods.builtins import dialogs, errors, items, mathematics, values
from fbconfig.online.methods.run import Builtin

BUILTINS: Mapping[str, Builtin] = {
    **values.BUILTINS,
    **dialogs.BUILTINS,
    **errors.BUILTINS,
    **items.BUILTINS,
    **mathematics.BUILTINS,
}
