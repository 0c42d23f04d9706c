"""Finding other numbers for a problem, whose working does not give the marked answer away."""

from ._draft import Variant, draw, too_near
from ._tasks import Explain

_TRIES = 10


def differs(a: Variant, b: Variant) -> bool:
    """Say whether working `a` gives away none of the answers to `b`."""
    if a.drawn == b.drawn or a.parts.keys() != b.parts.keys():
        return a.drawn != b.drawn
    for name, part in a.parts.items():
        if isinstance(part.kind, Explain) or part.data is None:
            continue
        if callable(part.reference) or too_near(b.parts[name], part.data):
            return False
    return True


def fresh(after: int, unlike: Variant) -> Variant:
    """Return a later attempt than `after`, and one that differs from `unlike` if there is one."""
    attempts = (
        draw(unlike.definition, unlike.student, seed=unlike.seed, attempt=after + k)
        for k in range(1, _TRIES + 1)
    )
    first = next(attempts)
    if differs(first, unlike):
        return first
    return next((other for other in attempts if differs(other, unlike)), first)


def worked_example(variant: Variant) -> Variant | None:
    """Return the numbers whose solution may be shown in an assignment, if there are any."""
    marked = draw(variant.definition, variant.student, seed=variant.seed)
    if all(isinstance(part.kind, Explain) for part in marked.parts.values()):
        return None
    other = variant if differs(variant, marked) else fresh(variant.attempt, marked)
    return other if differs(other, marked) else None
