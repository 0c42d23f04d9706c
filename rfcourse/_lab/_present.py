"""Show a lesson as slides: JupyterLab's own page, with our script and style added."""

import json
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ._server import serve
from ._workspace import find_lesson, prepare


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


def present(lesson: str, folder: Path | None, *, flags: Sequence[str]) -> None:
    """Run the `lesson` (a number or name) of the workspace in `folder` and show it as slides.

    `flags` go to JupyterLab.
    """
    path = find_lesson(lesson)
    workspace = prepare(folder)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        _copy_templates(scratch / "templates")
        _copy_settings(scratch / "settings")
        settings = [
            "--expose-app-in-browser",
            f"--LabApp.templates_dir={scratch / 'templates'}",
            f"--LabApp.user_settings_dir={scratch / 'settings'}",
            f"--LabApp.workspaces_dir={scratch / 'layout'}",
        ]
        serve(workspace, path, flags, settings)
