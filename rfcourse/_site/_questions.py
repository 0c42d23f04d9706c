"""A lesson's *Predict* questions on a page, read from their cells' source."""

import ast
import re
from typing import Any, NamedTuple

from ..homework import Quiz
from ._constants import constant
from ._markdown import box, fold, from_jupyter, literal

_CODE_MATH_OR_HTML = re.compile(r"`[^`\n]+`|\$\$.+?\$\$|\$.+?\$|[<&]", re.DOTALL)


class Asked(NamedTuple):
    """A cell's questions whose arguments are constants, and whether it shows nothing else."""

    quizzes: list[Quiz]
    alone: bool


def _quiz(node: ast.expr, names: dict[str, Any]) -> Quiz | None:
    match node:
        case ast.Call(ast.Name("ask") | ast.Attribute(_, "ask"), arguments, keywords):
            given = {str(word.arg): constant(word.value, names) for word in keywords}
            quiz = Quiz(*(constant(argument, names) for argument in arguments), **given)
            _shown(quiz, 0)  # A call with a mistake in it fails here, and keeps its stored output.
            return quiz
    return None


def asked(source: str) -> Asked:
    """Find the calls of `ask` in a cell, without running it."""
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return Asked([], False)
    quizzes, alone = [], True
    names: dict[str, Any] = {}
    for statement in statements:
        try:
            match statement:
                case ast.Import() | ast.ImportFrom():
                    pass
                case ast.Expr(ast.Name(name)) if isinstance(names.get(name), Quiz):
                    pass
                case ast.Expr(value) if quiz := _quiz(value, names):
                    quizzes.append(quiz)
                case ast.Assign([ast.Name(name)], value) if quiz := _quiz(value, names):
                    quizzes.append(quiz)
                    names[name] = quiz
                case ast.Assign([ast.Name(name)], value):
                    names[name] = constant(value, names)
                case _:
                    raise ValueError("this statement must be run")
        except Exception:
            names.clear()  # The statement may have changed any of them.
            alone = False
    return Asked(quizzes, alone)


def _text(markdown: str) -> str:
    """As in the widget, what looks like HTML is text."""
    entities = {"<": "&lt;", "&": "&amp;"}
    return from_jupyter(_CODE_MATH_OR_HTML.sub(lambda m: entities.get(m[0], m[0]), markdown))


def _shown(quiz: Quiz, index: int) -> str:
    """The question with its replies folded away. `questions.js` builds on these elements."""
    parts = [f"**Predict.** {_text(quiz.text)}"]
    replies = [f"**{verdict}** {_text(text)}" for verdict, text in quiz.replies]
    if kind := quiz.kind:
        answer, *_ = [literal(kind._show(kind._from_value(value))) for value in quiz.values]
        parts.append(fold("The answer", f"**{answer}.** {_text(quiz.replies[0].text)}"))
        parts += [f"<div hidden>\n\n{reply}\n\n</div>" for reply in replies]
    else:
        for (letter, option), reply in zip(quiz.lettered().items(), replies, strict=True):
            parts.append(fold(f"**{letter}.** {_text(option)}", reply))
    return box(f"question question-{index}", "\n\n".join(parts))


def question(source: str) -> str | None:
    """A cell that shows nothing but questions. None for any other cell."""
    quizzes, alone = asked(source)
    if not (quizzes and alone):
        return None
    return "\n\n".join(_shown(quiz, index) for index, quiz in enumerate(quizzes))


def stored_question(source: str, markdown: str) -> str | None:
    """The question that left this `markdown` among the outputs of a cell that does more."""
    quizzes = asked(source).quizzes
    found = [index for index, quiz in enumerate(quizzes) if quiz.markdown() == markdown]
    return _shown(quizzes[found[0]], found[0]) if len(found) == 1 else None
