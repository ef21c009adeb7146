"""The runner's parts, its place in a page, and the local server. tests/browser runs it."""

import json
import re
import socket
import urllib.request

import pytest

from tools import serve
from tools.notebooks import markup
from tools.runner import cells, parts
from tools.site import running


def test_every_part_is_pinned_by_its_hash_and_to_no_host():
    lock = json.loads((parts.HERE / "package-lock.json").read_text(encoding="utf-8"))
    packages = [package for path, package in lock["packages"].items() if path]
    assert packages and all("integrity" in p and "resolved" not in p for p in packages)
    wheels = (parts.HERE / "wheels.txt").read_text(encoding="utf-8").splitlines()[1:]
    assert wheels and all(re.fullmatch(r"\w+==\S+ --hash=sha256:\w{64}", line) for line in wheels)


def test_without_npm_the_site_has_no_buttons_and_one_line_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(parts, "_STAMP", tmp_path / "never fetched")
    (tmp_path / running.FOLDER).mkdir(parents=True)  # from an earlier build
    parts.fetch()
    mark = running.install(tmp_path)
    (line,) = capsys.readouterr().out.splitlines()
    assert "no Run buttons" in line and "npm" in line
    assert not (tmp_path / running.FOLDER).exists()
    page = running.attach('<p class="take-away"></p><p>Time</p>', "05-column-space", None, mark)
    assert "<script" not in page and "download the chapters" in page


def test_what_a_cell_printed_cannot_end_the_pages_script():
    notebook = markup.read(markup.ROOT / "book" / "05-column-space.ipynb")
    output = next(o for cell in cells.code_cells(notebook) for o in cell.outputs if "text" in o)
    output.text = "</script><!--"
    page = running.attach("", "05-column-space", notebook, "mark")
    data = json.loads(re.search(r'id="run-page">(.*?)</script>', page)[1])
    assert [{"text": output.text}] in [cell["shown"] for cell in data["cells"]]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("07-hac-fhp", "exact_factors hac_fhp"),
        ("08-mkm-ahp", "distances ao_shp take_turns mkm_ahp"),
        ("09-ao-shp", "ao_shp"),
    ],
)
def test_a_function_can_be_blanked_in_its_chapter(page, names):
    own = cells.code_cells(markup.read(markup.ROOT / "book" / f"{page}.ipynb"))
    assert [name for cell in own for name in running.blanks(cell.source)] == names.split()


def test_the_server_serves_a_folder_and_names_what_stops_it(tmp_path, monkeypatch):
    monkeypatch.setattr(serve, "SITE", tmp_path)
    with pytest.raises(SystemExit, match="make book"):
        serve.main([])
    (tmp_path / "index.html").write_text("The book", encoding="utf-8")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with serve.serving(tmp_path) as address:
        assert direct.open(address).read() == b"The book"
    for port in ("eighty", "70000"):
        with pytest.raises(SystemExit, match="is not a port"):
            serve.main([port])
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="PORT="):
        serve.main([str(taken.getsockname()[1])])
