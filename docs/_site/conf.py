"""Sphinx's settings for `make docs`.

The source folder is the checkout, so that a link means the same here as in a repository, and so
that the README's links are checked too.
"""

import posixpath
import re

from pygments.lexers import TextLexer
from sphinx.application import Sphinx

project = "Solvent Ledger"
extensions = ["myst_parser"]
root_doc = "docs/index"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**"]
exclude_patterns = [".*", "data", "site"]

myst_heading_anchors = 3
# Quotes and dashes are typed as they are meant, and a flag keeps its two hyphens.
smartquotes = False
highlight_language = "text"

html_theme = "furo"
html_title = "Solvent Ledger manual"
html_favicon = "../../static/mark.svg"
html_static_path = ["manual.css"]
html_css_files = ["manual.css"]
html_extra_path = ["root"]
html_copy_source = False
html_use_index = False
html_show_copyright = False

_PAGE_STARTING_A_LINE = re.compile(r"^(?:\| |- )\[(.+?)\]\(([\w./-]+)\.md\)", re.MULTILINE)
_PAGE_OF_SAME_FOLDER = re.compile(r"\]\(([\w-]+)\.md[#)]")


def _toctree(pages: list[str], caption: str = "") -> str:
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["\n\n```{toctree}", *options, "", *dict.fromkeys(pages), "```\n"])


def _add_navigation(app: Sphinx, name: str, source: list[str]) -> None:
    """The sidebar follows the index pages' links, so the pages need no markup of Sphinx's own.

    The front page's sections are the sidebar's, with the pages that start a row or an item.
    """
    if name == root_doc:
        for section in re.split(r"^##+ ", source[0], flags=re.MULTILINE)[1:]:
            pages = [f"{text} <{page}>" for text, page in _PAGE_STARTING_A_LINE.findall(section)]
            if pages:
                source[0] += _toctree(pages, caption=section.splitlines()[0])
    elif posixpath.basename(name) == "index":
        source[0] += _toctree(_PAGE_OF_SAME_FOLDER.findall(source[0]))


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _add_navigation)
