"""The parts of the site that need no build: narrow stills, pictures' sizes and the search index."""

from xml.etree import ElementTree

import pytest
from PIL import Image

from rfcourse import explore
from rfcourse._site._narrow import WIDTH, narrow_still
from rfcourse._site._pictures import with_pictures
from rfcourse._site._search import sections


@pytest.mark.parametrize(("load", "shown"), [(25 - 50j, "25.0 − j50.0 Ω"), (float("inf"), "∞")])
def test_a_narrow_still_has_the_stored_state_in_type_of_full_size(load, shown):
    svg = ElementTree.fromstring(narrow_still(repr(explore.smith_construction(load=load))))
    texts = svg.findall(".//{*}text")
    assert any(shown in "".join(text.itertext()) for text in texts)
    assert min(float(text.get("font-size")) for text in texts) >= 9
    assert int(svg.get("width")) == WIDTH < int(svg.get("height")) / 1.5
    assert max(float(text.get("y")) for text in texts) < int(svg.get("height"))


@pytest.mark.parametrize(
    "call",
    [
        "explore.smith_construction(load=75)",
        "explore.smith_construction(load=z_load)",
        "explore.smith_construction(load=open('ran', 'w').close() or 50)",
        "explore.smith_construction(lode=50)",
        "explore.smith_construction(load=50",
        "explore.measured('gone.s1p')",
        "explore.nothing()",
    ],
)
def test_a_call_that_does_not_give_the_stored_figure_gives_no_still(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    readouts = repr(explore.smith_construction(load=50)).partition("\n")[2]
    assert narrow_still(f"explore.smith_construction(load=50)\n{readouts}")
    assert narrow_still(f"{call}\n{readouts}") is None
    assert not list(tmp_path.iterdir())


def test_a_picture_gets_its_size_unless_it_has_one_or_is_unknown(tmp_path):
    Image.new("RGB", (30, 20)).save(tmp_path / "a pad.jpg")
    (tmp_path / "broken.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    sized = with_pictures('<img alt="A" src="a%20pad.jpg" />', tmp_path)
    assert sized == '<img width="30" height="20" alt="A" src="a%20pad.jpg" />'
    for kept in (
        '<img src="a%20pad.jpg" width="15">',
        '<img src="a%20pad.jpg" style="height: 5em;">',
        '<img src="broken.png">',
        '<img src="gone.png">',
        '<img src="https://example.org/a.png">',
    ):
        assert with_pictures(kept, tmp_path) == kept


def test_the_index_has_prose_by_section_and_gives_no_reply_away():
    page = r"""<nav>Menu</nav><article><section id="pads"><h1>Pads<a class="headerlink">¶</a></h1>
    <p>A <strong>pad</strong> shrinks <span class="math">\(\Gamma_\text{in} &lt; 1\)</span>.<br>So.
    <div class="question"><p>Which?</p><details><summary>A</summary><p>Yes.</p></details></div>
    <section id="tee"><h2>Tee</h2><pre>r = 1</pre></b>
    <table><tr><td><p>Loss</p></td><td><p>3 dB</p></td></tr></table>
    </section></section></article>"""
    assert list(sections(page)) == [
        {
            "id": "pads",
            "title": "Pads",
            "prose": [r"A pad shrinks ⟦γ in 1‖\Gamma_\text{in} < 1⟧. So.", "Which?"],
            "code": [],
            "terms": ["pad"],
        },
        {"id": "tee", "title": "Tee", "prose": ["Loss · 3 dB"], "code": ["r = 1"], "terms": []},
    ]
