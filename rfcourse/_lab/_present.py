"""Show a lesson as slides: JupyterLab's own page, with our script and style added."""

import json
import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from .._courses import Course, read_notebook, stock_course
from .._errors import InputError
from ._server import serve
from ._workspace import prepare, workspace_folder


def slides_html() -> str:
    """The markup that turns a JupyterLab page into slides of its open notebook."""
    style, script = (
        Path(__file__).with_name(name).read_text(encoding="utf-8")
        for name in ("slides.css", "slides.js")
    )
    return f'<style>{style}</style><script type="module">{script}</script>'


def _copy_templates(folder: Path) -> None:
    from jupyterlab.commands import get_app_dir

    folder.mkdir()
    for template in Path(get_app_dir(), "static").glob("*.html"):
        page = template.read_text(encoding="utf-8")
        if template.name == "index.html":
            page = page.replace("</body>", "{% raw %}" + slides_html() + "{% endraw %}</body>")
        (folder / template.name).write_text(page, encoding="utf-8")


def _copy_settings(folder: Path) -> None:
    """The user's settings, copied: deck mode is a setting, and would outlast the lecture."""
    from jupyterlab.commands import get_user_settings_dir

    if Path(get_user_settings_dir()).is_dir():
        shutil.copytree(get_user_settings_dir(), folder)
    notebook = folder / "@jupyterlab" / "notebook-extension" / "tracker.jupyterlab-settings"
    notebook.parent.mkdir(parents=True, exist_ok=True)
    notebook.write_text(json.dumps({"windowingMode": "none"}), encoding="utf-8")


def _own_file(course: Course, name: str, folder: Path | None) -> Path | None:
    """The file that `name` is the path of, unless it stands for a lesson in the workspace."""
    path = Path(os.path.abspath(Path(name).expanduser()))
    if path.suffix.lower() != ".ipynb":
        return None
    lesson = None
    with suppress(InputError):
        lesson = course.find(name)
    if lesson is None:
        if not path.is_file():
            raise InputError(f"there is no file {path}, and no lesson {name!r}")
        if folder is not None:
            raise InputError(f"{name} is shown where it lies, so leave out the folder {folder}")
        return path
    copies = [
        stock_course().own("notebooks", lesson),
        workspace_folder(course, folder) / "notebooks" / f"{lesson}.ipynb",
    ]
    if folder is not None or not path.is_file():
        return None
    same = (copy and copy.is_file() and copy.read_bytes() == path.read_bytes() for copy in copies)
    return None if any(same) else path


def _root(path: Path) -> Path:
    """The folder to serve, so that the notebook's links and pictures are within it."""
    text = "\n".join(cell.source for cell in read_notebook(path).cells)
    ups = max((len(run) // 3 for run in re.findall(r"(?:\.\./)+", text)), default=0)
    return path.parents[min(ups, len(path.parents) - 1)]


def present(course: Course, lesson: str, folder: Path | None, *, flags: Sequence[str]) -> None:
    """Run a lesson of the workspace in `folder`, or any notebook, and show it as slides.

    `lesson` is a number, a name or a path. `flags` go to JupyterLab.
    """
    contents = ["--ServerApp.contents_manager_class=rfcourse._lab._contents.SlideContents"]
    if file := _own_file(course, lesson, folder):
        root = _root(file)
        path = file.relative_to(root).as_posix()
        contents.append("--SlideContents.read_only=True")
        print(f"Showing {file}. Nothing is saved to it.", flush=True)
    else:
        path = f"notebooks/{course.find(lesson)}.ipynb"
        root = prepare(course, folder)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        _copy_templates(scratch / "templates")
        _copy_settings(scratch / "settings")
        settings = [
            *contents,
            "--expose-app-in-browser",
            f"--LabApp.templates_dir={scratch / 'templates'}",
            f"--LabApp.user_settings_dir={scratch / 'settings'}",
            f"--LabApp.workspaces_dir={scratch / 'layout'}",
        ]
        serve(root, path, flags, settings)
