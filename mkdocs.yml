# `mkdocs build` writes the manual to site/, as pages that open from a disk with no server and no network.
# The navigation is the lists in docs/index.md: give a new page its line there.
site_name: fbconfig
use_directory_urls: false
strict: true
theme:
  name: readthedocs
  custom_dir: scripts/site/theme
  highlightjs: false
  navigation_depth: 2
  static_templates: [search.html]
plugins: []  # MkDocs' own search needs a web server
hooks:
  - scripts/site/hooks.py
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
