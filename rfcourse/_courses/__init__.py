"""A course as a folder: what it lists, how it is refreshed, and what its students get."""

from ._course import COURSE_FILE, Course, open_course, stock_course
from ._handout import COPY_RECORD, Handout, handout, publish
from ._new import copy_lesson, new_course
from ._notebooks import keep_edited, parse_notebook, read as read_notebook, without_magics
from ._order import CONTENTS, first_page, is_written_in, with_news
from ._output_folder import OutputFolder
from ._outputs import execute
from ._refresh import refresh
from ._stale import stale_notice

__all__ = [
    "CONTENTS",
    "COPY_RECORD",
    "COURSE_FILE",
    "Course",
    "Handout",
    "OutputFolder",
    "copy_lesson",
    "execute",
    "first_page",
    "handout",
    "is_written_in",
    "keep_edited",
    "new_course",
    "open_course",
    "parse_notebook",
    "publish",
    "read_notebook",
    "refresh",
    "stale_notice",
    "stock_course",
    "with_news",
    "without_magics",
]
