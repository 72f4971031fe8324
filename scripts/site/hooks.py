"""Gives MkDocs the contents and the search index that the workbench's manual window uses."""

import json
from dataclasses import asdict
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig

from fbconfig.manual import FIRST_PAGE, contents, places


def on_config(config: MkDocsConfig) -> None:
    groups = ({name: [{each.title: each.page} for each in entries]} for name, entries in contents().items())
    config.nav = [{"First page": FIRST_PAGE}, *groups]


def on_post_build(config: MkDocsConfig) -> None:
    """Write the index as a script, because a page that is opened from a disk may not read a JSON file."""
    places.cache_clear()  # `mkdocs serve` builds many times
    index = json.dumps([asdict(place) for place in places()])
    Path(config.site_dir, "places.js").write_text(f"const PLACES = {index};\n", encoding="utf-8")
