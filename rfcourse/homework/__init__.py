"""Homework that checks itself and names the slip behind a wrong answer.

`start` gives a student's sheet of problems, and `ask` puts a quick question in a lesson. To write
problems, see `rfcourse.homework.authoring`.
"""

from ._ask import ask
from ._problem import Problem, Result
from ._sheet import Sheet, sets, start

__all__ = ["Problem", "Result", "Sheet", "ask", "sets", "start"]
