"""Sphinx settings for the static site."""

import re
from typing import Any

from authoring.site.layout import rearranged

project = html_title = "Gradient descent, live"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.githubpages", "sphinx.ext.mathjax"]
exclude_patterns = ["originals", "extra", "templates"]
templates_path = ["templates"]
default_role = "code"

nb_execution_mode = "off"  # the built notebooks hold their outputs
myst_enable_extensions = ["attrs_block", "dollarmath"]
myst_dmath_allow_labels = False
myst_heading_anchors = 3

html_theme = "furo"
html_theme_options = {"enable_search_shortcuts": False}  # they would take Escape, and a key that is only a "/"
pygments_dark_style = "github-dark"
html_static_path = ["static"]
html_css_files = ["course.css"]
html_js_files = [("figures.js", {"defer": "defer"})]
html_extra_path = ["extra"]
html_show_copyright = html_copy_source = False
mathjax_path = "tex-svg-full.js"  # one file, with no fonts or extensions to fetch
mathjax4_config = {"options": {"enableMenu": False}}  # the menu's speech tools come from another host
html_context = {"mathjax_settings": mathjax4_config}  # for the search page, whose excerpts have formulas

autodoc_typehints = "none"
autodoc_member_order = "bysource"
toc_object_entries_show_parents = "hide"


def _escape_mathematics(app: Any, what: str, name: str, thing: Any, options: Any, lines: list[str]) -> None:
    """Docstrings are plain text, in which |x| and f* are not markup."""
    example = False
    for i, line in enumerate(lines):
        example = line.startswith(">>>") or (example and bool(line))
        if not example:
            lines[i] = re.sub(r"(`[^`]*`)|[*|_]", lambda match: f"{match[1]}\\ " if match[1] else f"\\{match[0]}", line)


def _lay_out(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if "body" in context and "kind" not in (context.get("meta") or {}):
        context["body"] = rearranged(context["body"], context["toc"], page)


def setup(app: Any) -> None:
    app.connect("html-page-context", _lay_out)
    app.connect("autodoc-process-docstring", _escape_mathematics)
