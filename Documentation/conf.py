# SPDX-License-Identifier: GPL-2.0
"""Sphinx's settings. Pages link to each other's .rst files, so that they also read unbuilt."""
from typing import Any

from sphinx.addnodes import pending_xref

project = "tvchips"
highlight_language = "none"
html_show_copyright = False
# It would turn the two hyphens of an option into a dash.
smartquotes = False


def link_pages(app: Any, tree: Any) -> None:
    """Make each such link a :doc: reference, which Sphinx checks and points at the built page."""
    for link in list(tree.findall(lambda node: node.tagname == "reference")):
        target = link.get("refuri", "")
        if target.endswith(".rst") and "://" not in target:
            link.replace_self(pending_xref(
                "", *link.children, refdomain="std", reftype="doc", refdoc=app.env.docname,
                reftarget=target.removesuffix(".rst"), refexplicit=link.astext() != target,
                refwarn=True))


def setup(app: Any) -> None:
    app.connect("doctree-read", link_pages)
