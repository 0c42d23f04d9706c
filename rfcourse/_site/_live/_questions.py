"""What a page needs to answer its *Predict* questions."""

import warnings
from typing import Any

from nbformat import NotebookNode

from ..._errors import InputWarning
from ...homework import plain, quiz_table
from .._questions import asked


def describe(notebook: NotebookNode) -> list[dict[str, Any]]:
    """The data for `questions.js`. Warn of each question that cannot answer back."""
    questions = []
    for number, cell in enumerate(notebook.cells):
        if cell.cell_type != "code":
            continue
        quizzes, alone = asked(cell.source)
        questions += [
            {"selector": f".cell-{number} .question-{index}", "table": quiz_table(quiz)}
            for index, quiz in enumerate(quizzes)
        ]
        known = {quiz.markdown() for quiz in quizzes}
        for output in () if alone else cell.outputs:
            text = output.get("data", {}).get("text/markdown", "")
            if text.startswith("**Predict.** ") and text not in known:
                warnings.warn(
                    f'the question "{" ".join(plain(text).split()[1:9])}…" will not answer on '
                    "the site; give ask its numbers and texts written out, in a cell of its own",
                    InputWarning,
                    stacklevel=2,
                )
    return questions
