"""Quick questions for lessons: predict first, then get a reply. Nothing is recorded."""

import html
import re
from collections.abc import Mapping
from typing import Any

from .._widgets import close, close_when_unseen
from ._numbers import Complex, is_blank
from ._output import Shown, show
from ._quiz import Quiz
from ._text import MATH, plain

_VIEW = "application/vnd.jupyter.widget-view+json"
# Buttons cannot typeset or wrap, so each option's text lies over its button and lets clicks by.
_STYLE = """<style>
.rfcourse-ask { max-width: calc(46 * var(--jp-content-font-size1, 14px)); padding: 4px 12px;
  border-left: 4px solid var(--jp-brand-color1, #1976d2); }
.rfcourse-ask .widget-htmlmath, .rfcourse-ask .widget-htmlmath-content { height: auto;
  line-height: 1.5; font-size: var(--jp-content-font-size1, 14px); }
.rfcourse-ask-option > * { grid-area: 1 / 1; }
.rfcourse-ask-option > .widget-button { width: auto; height: auto; border-radius: 4px;
  color: transparent !important; border: 1px solid var(--jp-border-color1, #bbb); }
.rfcourse-ask-option > .widget-button:focus-visible,
.rfcourse-ask-option > .rfcourse-ask-chosen { border: 2px solid var(--jp-brand-color1, #1976d2); }
.rfcourse-ask-option > .widget-htmlmath { pointer-events: none; padding: 6px 12px; z-index: 1; }
.rfcourse-ask :is(.widget-text, .widget-label, input, .widget-hbox > button) {
  width: auto; height: 2em; line-height: 2; font-size: var(--jp-content-font-size1, 14px); }
</style>"""


def _html(markdown: str) -> str:
    """Turn emphasis, code and paragraphs into HTML, and leave mathematics for MathJax."""
    formulas = iter(MATH.findall(markdown))
    text = html.escape(MATH.sub("\0", markdown), quote=False)
    for mark, tag in (("`", "code"), (r"\*\*", "b"), (r"\*", "i")):
        text = re.sub(rf"{mark}(\S(?:.*?\S)??){mark}", rf"<{tag}>\1</{tag}>", text)
    text = re.sub(r"\n\s*\n", "<br>", text)
    return re.sub("\0", lambda _: html.escape(next(formulas), quote=False), text)


class Question(Shown):
    """A quick question on display. `respond` answers it from code."""

    def __init__(self, quiz: Quiz) -> None:
        self._quiz = quiz
        self._widget: Any = None
        self._show_again()
        self._mark_shown()

    def _make_widgets(self) -> None:
        import ipywidgets as widgets

        kind, options = self._quiz.kind, self._quiz.lettered()
        self._reply = widgets.HTMLMath()
        self._buttons: dict[str, Any] = {}
        rows = [self._entry(kind)] if kind else list(map(self._row, options, options.values()))
        heading = widgets.HTMLMath(f"{_STYLE}<b>Predict.</b> {_html(self._quiz.text)}")
        self._widget = widgets.VBox([heading, *rows, self._reply]).add_class("rfcourse-ask")

    def _close_widgets(self) -> None:
        close(self._widget)
        self._widget = None

    def _row(self, letter: str, option: str) -> Any:
        import ipywidgets as widgets

        button = widgets.Button(description=f"{letter}. {plain(option)}")
        button.on_click(lambda _: self.respond(option))
        self._buttons[option] = button
        label = widgets.HTMLMath(
            f'<span aria-hidden="true"><b>{letter}.</b> {_html(option)}</span>'
        )
        layout = widgets.Layout(grid_template_columns="minmax(0, 1fr)")
        return widgets.GridBox([button, label], layout=layout).add_class("rfcourse-ask-option")

    def _entry(self, kind: Complex) -> Any:
        import ipywidgets as widgets

        unit = kind._unit.symbol
        box = widgets.Text(description="Your guess", placeholder=unit, continuous_update=False)
        box.style.description_width = "initial"
        button = widgets.Button(description="Check")
        box.observe(lambda _: self.respond(box.value), "value")
        button.on_click(lambda _: self.respond(box.value))
        return widgets.HBox([box, button])

    def respond(self, guess: Any) -> str:
        """Show the reply to `guess`, an option's text or a number, and return it as plain text."""
        earned, remark = self._quiz.judge(guess)
        if earned is None:
            tag = "div" if is_blank(guess) else "code"
            self._reply.value = f'<{tag} role="status">{html.escape(remark)}</{tag}>'
            return remark
        for option, button in self._buttons.items():
            mark = button.add_class if option == guess else button.remove_class
            mark("rfcourse-ask-chosen")
        verdict, text = self._quiz.replies[earned]
        reply = " ".join(filter(None, [f"**{verdict}**", remark, text]))
        self._reply.value = f'<div role="status">{_html(reply)}</div>'
        return plain(reply).strip()

    def _show_again(self) -> None:
        if self._widget is None:
            self._make_widgets()
        close_when_unseen(self, self._close_widgets)
        view = {"model_id": self._widget.model_id, "version_major": 2, "version_minor": 0}
        show(self._quiz.markdown(), {_VIEW: view})

    def __repr__(self) -> str:
        return f"<question: {plain(self._quiz.text)}>"


def ask(
    question: str,
    options: Mapping[Any, str] | None = None,
    *,
    answer: str | complex,
    unit: str = "",
    tol: float | None = None,
    reply: str = "",
) -> Question:
    """Show a quick `question`, in Markdown with LaTeX. The saved output omits the answer.

    The call itself shows `answer`, so collapse the source of its cell.

    For a choice, `options` maps each option to its reply, and `answer` is the right option, as
    its text or its letter.

    For a typed number, `answer` is the value in SI, and `unit` is how a bare number is read. A
    guess within `tol` (or else 5%) earns `reply`, and `options` maps likely wrong values to theirs.
    """
    return Question(Quiz(question, options, answer=answer, unit=unit, tol=tol, reply=reply))
