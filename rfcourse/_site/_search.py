"""What `search.js` searches: the words of each built page, by section and paragraph."""

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from html.parser import HTMLParser

# In a paragraph, a formula is its plain words and then its TeX, between these three marks.
_OPEN, _TEX, _CLOSE = "⟦", "‖", "⟧"
_KINDS = {"notebooks": "lesson", "exercises": "exercise", "solutions": "solution", "api": "api"}
_BLOCKS = {"p", "li", "tr", "dt", "dd", "div", "summary", "blockquote", "pre", "section"}
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_EMPTY = {"br", "hr", "img", "source", "input", "col", "wbr"}
_UNREAD = {"headerlink", "still", "toctree-wrapper", "printed"}


@dataclass
class _Section:
    """A heading or an entry of the API. `terms` are the phrases that its prose puts in bold."""

    id: str
    title: str = ""
    prose: list[str] = field(default_factory=list)
    code: list[str] = field(default_factory=list)
    terms: list[str] = field(default_factory=list)


def _letter(command: re.Match[str]) -> str:
    name = command[1].removeprefix("var").replace("ambda", "amda")
    with suppress(KeyError):
        return f" {unicodedata.lookup(f'GREEK SMALL LETTER {name}')} "
    return " "


def _formula(source: str) -> str:
    """A displayed formula can be found, but is too large for an excerpt."""
    source = source.strip()
    tex = source[2:-2]
    words = re.sub(r"\\([A-Za-z]+)", _letter, re.sub(r"\\(begin|end)\{.*?\}", "", tex))
    words = " ".join(re.findall(r"[^\W_]+", words))
    inline = tex if source.startswith(r"\(") else ""
    return f"{_OPEN}{words}{_TEX}{inline}{_CLOSE}"


class _Reader(HTMLParser):
    """Collects the `sections` of an article. It leaves out the replies to *Predict* questions."""

    def __init__(self) -> None:
        super().__init__()
        self.sections = [_Section("")]
        self._text = ""
        # Each open element's tag, its classes, and where its text starts.
        self._open: list[tuple[str, set[str], int]] = []

    def _within(self, *names: str) -> bool:
        return any(tag in names or not styles.isdisjoint(names) for tag, styles, _ in self._open)

    def _take(self) -> str:
        text, self._text = " ".join(self._text.split()), ""
        return text

    def _end_block(self) -> None:
        if text := self._take().strip(" ·"):
            section = self.sections[-1]
            (section.code if self._within("pre", "sig") else section.prose).append(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        styles = set(given.get("class", "").split())
        if tag in _BLOCKS and not self._within("tr"):
            self._end_block()
        if tag == "section" or ("sig" in styles and "id" in given):
            anchor = given.get("id", "")
            self.sections.append(_Section(anchor, anchor if "sig" in styles else ""))
        if tag == "br":
            self._text += " "
        if tag not in _EMPTY:
            self._open.append((tag, styles, len(self._text)))

    def handle_endtag(self, tag: str) -> None:
        if all(tag != each for each, _, _ in self._open):
            return
        while self._open[-1][0] != tag:
            self._open.pop()
        _, styles, start = self._open[-1]
        inner = self._text[start:]
        if "math" in styles and inner:
            self._text = self._text[:start] + _formula(inner)
        if tag in _HEADINGS:
            self.sections[-1].title = self._take()
        elif tag == "strong" and inner:
            self.sections[-1].terms.append(inner)
        elif tag in ("td", "th"):
            self._text = f"{self._text.rstrip()} · "
        elif tag == "tr" or (tag in _BLOCKS and not self._within("tr")):
            self._end_block()
        self._open.pop()

    def handle_data(self, data: str) -> None:
        reply = self._within("question") and self._within("details")
        if not (reply or self._within("script", "style", *_UNREAD)):
            self._text += data.replace(_OPEN, "[").replace(_CLOSE, "]")


def sections(page: str) -> Iterator[dict[str, object]]:
    """The sections of a built `page`, in order. The first has the page's title."""
    reader = _Reader()
    reader.feed(page[page.find("<article") : page.rfind("</article>")])
    return (asdict(section) for section in reader.sections if section.title)


def index(pages: Mapping[str, str], lessons: Sequence[str]) -> str:
    """The script that holds all `pages`, with the `lessons` first and in their order.

    It is a script because a page that was opened from a file may fetch nothing else.
    """
    first = [path for lesson in lessons if (path := f"notebooks/{lesson}.html") in pages]
    found = [
        {"path": path, "kind": _KINDS.get(path.partition("/")[0], "manual"), "sections": parts}
        for path in dict.fromkeys([*first, *sorted(pages)])
        if path.rpartition("/")[2] not in ("index.html", "genindex.html", "search.html")
        if (parts := [*sections(pages[path])])
    ]
    return f"window.searchIndex = {json.dumps(found, ensure_ascii=False, separators=(',', ':'))};"
