"""Link the package's names, in prose and in code, to the API reference."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

_MODULES = {
    "hp": "hpcode",
    "hpcode": "hpcode",
    "plots": "hpcode.plots",
    "practice": "hpcode.practice",
    "wideband": "hpcode.wideband",
}
#: A dotted name that begins with one of those, as Pygments writes it.
_IN_CODE = re.compile(
    rf'(?<!<span class="o">\.</span>)<span class="n">(?:{"|".join(_MODULES)})</span>'
    r'(?:<span class="o">\.</span><span class="n">\w+</span>)+'
)


def link_prose(app: Sphinx, doctree: Any, page: str) -> None:
    """Link `hp.design` and `hp.design(H)`, and a bare name as unmistakable as `check_hardware`."""
    own = re.findall(r"^def (\w+)", doctree.astext(), re.MULTILINE)  # such as a plain `hac_fhp`
    for literal in list(doctree.findall(nodes.literal)):
        if not isinstance(literal.parent, nodes.paragraph):
            continue
        name = literal.astext().partition("(")[0]
        bare = re.fullmatch(r"\w+_\w+", name) and name not in own
        if address := _address(app, page, f"hp.{name}" if bare else name):
            link = nodes.reference("", "", literal.deepcopy(), internal=True, refuri=address)
            literal.parent.replace(literal, link)


def link_code(app: Sphinx, page: str, body: str) -> str:
    """Link the names in highlighted code. They are too many to be tab stops."""

    def link(match: re.Match[str]) -> str:
        name = match[0]
        address = _address(app, page, re.sub("<[^>]+>", "", name))
        return f'<a class="api" href="{address}" tabindex="-1">{name}</a>' if address else name

    return _IN_CODE.sub(link, body)


def _address(app: Sphinx, page: str, name: str) -> str | None:
    module, _, rest = name.partition(".")
    found = app.env.domaindata["py"]["objects"].get(f"{_MODULES.get(module)}.{rest}")
    if found is None or found.docname == page:
        return None
    return f"{app.builder.get_relative_uri(page, found.docname)}#{found.node_id}"
