"""Describe a built site: its addresses, its anchors, and what each numbered item is.

Usage: python -m tests.release.items SITE COMMIT, which writes that release's two records. Build
the PDF and the slides first.
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

import lxml.html

NUMBERED = re.compile(r"(exercise|figure|explorer|equation)-\d+-\d+[a-z]?")
#: The frames of explorers, and the files behind the pages, are nobody's address.
PRIVATE = re.compile(r".*\.(webp|js|inv)|(_static/(?!headline.svg)|_sphinx_design_static|\.).*")


def addresses(site):
    files = (path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file())
    return sorted(name for name in files if not PRIVATE.fullmatch(name))


def subject(element):
    """The opening words of what an anchor leads to, without any number of its own."""
    if element.tag == "span" and not element.text_content():  # a second name for its parent
        element = element.getparent()
    if element.tag in ("section", "details"):
        element = element.xpath("h1 | h2 | h3 | h4 | summary")[0]
    elif element.get("id", "").startswith("code-") and element.xpath(".//summary"):
        element = element.xpath(".//summary/p")[0]  # folded code is known by the figure it makes
    elif captions := element.xpath("div[contains(@class, 'figure-caption')]"):
        element = captions[0]
    return opening(element.text_content())


def opening(text):
    text = " ".join(text.split()).removesuffix("#")
    numbers = r"^(\d+\.)+ |^(Exercise|Figure|Explorer) \d+\.\d+[a-z]?\.? ?|\\tag\{[^}]*\}"
    return re.sub(rf"{numbers}|\\(begin|end)\{{equation\*\}}|\\\[|\\\]", "", text).strip()[:240]


def anchors(site):
    """For each page, what each of its anchors leads to."""
    found = {}
    for page in sorted(site.glob("book/*.html")):
        (article,) = lxml.html.fromstring(page.read_text(encoding="utf-8")).xpath("//article")
        named = (e for e in article.xpath(".//*[@id]") if not e.get("id").startswith("codecell"))
        found[page.stem] = {element.get("id"): subject(element) for element in named}
    return found


def moved(released, now):
    """The anchors of a page that are gone, or whose old words another of their kind fits better.

    So an item may be reworded, but its number may not pass to another.
    """

    def kind(anchor):
        return match[1] if (match := NUMBERED.fullmatch(anchor)) else ""

    def likeness(old, new):
        old, new = (Counter(re.findall(r"\w+|[^\w\s{}$*`\\()]", text)) for text in (old, new))
        return (old & new).total() / (old | new).total()

    def stays(anchor, words):
        if anchor not in now or now[anchor] == words:
            return anchor in now
        rivals = (text for other, text in now.items() if kind(other) == kind(anchor))
        return likeness(words, now[anchor]) >= max(likeness(words, text) for text in rivals)

    return [anchor for anchor, words in released.items() if not stays(anchor, words)]


def records():
    """The anchors of each page of each release that promised them."""
    for file in sorted(Path(__file__).parent.glob("*-anchors.json")):
        yield from json.loads(file.read_text(encoding="utf-8")).items()


if __name__ == "__main__":
    site, commit = Path(sys.argv[1]), sys.argv[2]
    for ending, text in {
        "addresses.txt": "\n".join(addresses(site)),
        "anchors.json": json.dumps(anchors(site), indent=1, ensure_ascii=False),
    }.items():
        Path(__file__).with_name(f"{commit}-{ending}").write_text(f"{text}\n", encoding="utf-8")
