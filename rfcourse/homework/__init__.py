"""Homework that checks itself and names the slip behind a wrong answer.

`start` gives a student's sheet of problems, and `ask` puts a quick question in a lesson. To write
problems, see `rfcourse.homework.authoring`.
"""

from importlib import import_module as _import_module

# Importing the folder `sets` binds its name here. Doing so first lets the function keep the name.
_import_module(".sets", __name__)

from ._ask import ask  # noqa: E402
from ._problem import Problem, Result  # noqa: E402
from ._sheet import Sheet, sets, start  # noqa: E402

__all__ = ["Problem", "Result", "Sheet", "ask", "sets", "start"]
