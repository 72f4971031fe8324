"""What the workbench remembers between runs."""

from PySide6.QtCore import QSettings

from fbconfig.paths import home


def settings() -> QSettings:
    """Open the window's settings, which are a file under `FBCONFIG_HOME`.

    Call this where they are needed: the file is written when the object goes.
    """
    return QSettings(str(home() / "workbench.ini"), QSettings.Format.IniFormat)


def remembered_list(key: str) -> list[str]:
    stored = settings().value(key)
    if isinstance(stored, str):  # how an INI file gives back a list of one
        return [stored]
    return [str(item) for item in stored] if isinstance(stored, list) else []


def remember_first(key: str, item: str, keep: int = 8) -> None:
    settings().setValue(key, list(dict.fromkeys([item, *remembered_list(key)]))[:keep])
