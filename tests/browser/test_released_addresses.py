"""Every page, download and anchor of each released site is still there."""

import pytest

from tools.notebooks.markup import ROOT
from tools.release import RELEASES

from ..release import items
from .conftest import SITE


@pytest.mark.parametrize("release", RELEASES)
def test_no_released_address_is_lost(release):
    addresses = (ROOT / f"tests/release/{release}-addresses.txt").read_text("utf-8").split()
    assert addresses
    # `make book` alone builds neither the PDF nor the slides.
    unbuilt = {"book.pdf": "latex/book.pdf", "downloads/slides/": "slides"}
    spared = tuple(start for start, made in unbuilt.items() if not (SITE.parent / made).exists())
    lost = [a for a in addresses if not (SITE / a).is_file() and not a.startswith(spared)]
    assert lost == []


def test_every_released_anchor_leads_to_the_same_subject():
    now, released = items.anchors(SITE), list(items.records())
    assert released
    assert [(page, a) for page, old in released for a in items.moved(old, now[page])] == []
