"""Sphinx's settings. `python -m scripts.site` gathers the pages, and calls it."""

from importlib import metadata

project = "Givens Explorer"
release = metadata.version("givens-explorer")

_WITH_CONTENTS = "index", "gallery", "docs/*", "reference/*"  # a lesson's plots need the width
_WITHOUT: dict[str, list[str]] = {"notebooks/*": [], "manual": []}

extensions = [
    "myst_nb",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx-mathjax-offline",  # so that formulas need no outside request
    "sphinx_copybutton",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the lessons have been run by then
nb_merge_streams = True

smartquotes = False  # or a method's name in quotes could not be copied into code
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # each docstring gives the types in words
autodoc_inherit_docstrings = False
autosummary_generate = False
numpydoc_show_class_members = False
copybutton_exclude = ".linenos, .gp, .go"

html_theme = "pydata_sphinx_theme"
html_title = project
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_favicon = "images/icon.svg"
html_context = {"default_mode": "auto"}
html_show_search_summary = False  # a page that is opened from a folder may not fetch the others
html_copy_source = False
html_show_copyright = False
html_sidebars: dict[str, list[str]] = {"index": [], "gallery": []}
html_theme_options = {
    "navbar_align": "left",
    "footer_start": [],
    "secondary_sidebar_items": {pages: ["page-toc"] for pages in _WITH_CONTENTS} | _WITHOUT,
    "logo": {"text": project, "image_light": "images/icon.svg", "image_dark": "images/icon.svg"},
}
