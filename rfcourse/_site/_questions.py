"""A lesson's *Predict* question on a page."""

import ast
import inspect
from string import ascii_uppercase

from ..homework import ask
from ..homework.authoring import Complex, Real
from ._markdown import box, fold, from_jupyter, literal


def question(source: str) -> str | None:
    """A cell that only calls `ask`, with the replies folded away. None for any other cell."""
    try:
        match ast.parse(source).body:
            case [ast.Expr(ast.Call(ast.Name("ask"), arguments, keywords))]:
                call = inspect.signature(ask).bind(
                    *map(ast.literal_eval, arguments),
                    **{str(word.arg): ast.literal_eval(word.value) for word in keywords},
                )
            case _:
                return None
    except (SyntaxError, ValueError, TypeError):
        return None
    call.apply_defaults()
    given = call.arguments
    options, answer = given["options"] or {}, given["answer"]
    parts = [f"**Predict.** {from_jupyter(given['question'])}"]
    if isinstance(answer, str):
        for letter, (option, reply) in zip(ascii_uppercase, options.items(), strict=False):
            right = option == answer if answer in options else letter == answer.upper()
            verdict = "✓ Yes." if right else "✗ Not quite."
            label = f"**{letter}.** {from_jupyter(option)}"
            parts.append(fold(label, f"**{verdict}** {from_jupyter(reply)}"))
    else:
        kind = (Complex if isinstance(answer, complex) else Real)(given["unit"])
        value = literal(kind._show(kind._from_value(answer)))
        parts.append(fold("The answer", f"**{value}.** {from_jupyter(given['reply'])}"))
    return box("question", "\n\n".join(parts))
