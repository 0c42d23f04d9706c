"""Prompts and replies for a web page, which has fields and buttons where a notebook has code."""

import re
from html import escape

from ._html import markdown, mathml

_REWORDED = {
    r"For a hint, run `.*?`": "For a hint, press **Hint**",
    r"Try `\S+\.hint\(\)`": "Try **Hint**",
    r"\(For \*.*\*\.\)(?: Run `.*?` again for another\.)?$": "",
    r"The numbers change with `STUDENT`\. .*? as it then stands\.": (
        "The numbers change with the id. Answer the question as it stands above."
    ),
    r"To practice, write `.*?` and use `.*?`\.": "To practice, press **Other numbers**.",
    r"For the mark, use `.*?`\.": "For the mark, press **Back to my numbers**.",
    r"type it in quotes with": "type it with",
    r"Work it out in Python, without the quotes\.": "Work it out, and type the result.",
    r"Do you need <code>abs\S*</code> or \S+": "Do you need its size, or its real part?",
    r"`np\.log10`, not `np\.log`": r"$\\log_{10}$, not $\\ln$",
    r"Python's `sin`, `tan` and `exp` all take radians\.": (
        "Does your calculator take its angles in the unit that you gave it?"
    ),
    r"`p\.explorer\(\)`": "the figure",
    r"`p\.given`": "the table of numbers",
    r"\bp\.given\.": "",
    r'`"([^"`]*)"`': r"`\1`",
}


def reworded(text: str) -> str:
    """Return Markdown for a notebook as it should read on a page."""
    for pattern, words in _REWORDED.items():
        text = re.sub(pattern, words, text)
    return text


def _formula(tex: str) -> str:
    """MathML, with the TeX for a page that has MathJax."""
    return f'<span data-tex="{escape(tex)}">{mathml(tex)}</span>'


def as_html(text: str) -> str:
    """Return Markdown for a notebook as HTML for a page. Any HTML in it is shown as text."""
    return markdown(reworded(text), _formula)
