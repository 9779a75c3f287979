"""The manual's site. Its source is the repository itself, so that a link works in both."""

import sys
from pathlib import Path

from fdrcore import __version__

sys.path.insert(0, str(Path(__file__).parents[1]))

project, release = "fdrcore", __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc", "scripts.manual"]
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md", "fdrcore/examples/README.md"]
myst_heading_anchors = 3
smartquotes = False  # it would turn a flag's two dashes into one

autodoc_typehints = "none"  # the docstrings give the types in words
numpydoc_show_class_members = False
numpydoc_attributes_as_param_list = True
default_role = "literal"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"fdrcore {release}"
html_show_copyright = html_show_sphinx = html_copy_source = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]
