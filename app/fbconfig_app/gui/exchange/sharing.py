"""Putting the project into a shared database, and going on with it there."""

from fbconfig.errors import InputError
from fbconfig.progress import Progress
from fbconfig.project.storage.store import Store
from fbconfig_app.gui.frame.workbench import Workbench


def ask_share(workbench: Workbench) -> None:
    def share(url: str) -> None:
        def connect(_: Progress) -> Store:
            store = Store(url)
            if store.load_or_start().segments:
                raise InputError(
                    f"{store.display} already holds a project. Open it, or name an empty database."
                )
            return store

        workbench.run_dialog("Connecting", connect, lambda store: workbench.files.save_to(store, None))

    workbench.files.ask_database("Save to a shared database", "Save", share)
