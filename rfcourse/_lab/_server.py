"""Start JupyterLab on a workspace, with the course's settings."""

import os
import sys
import sysconfig
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from .._courses import Course, first_page
from ._workspace import prepare

NO_DELAY = (
    "--ServerApp.kernel_websocket_connection_class=rfcourse._lab._websocket.NoDelayConnection"
)
_NEWS_PLUGIN = "@jupyterlab/apputils-extension:announcements"


def split_flags(words: Sequence[str], *, own: Collection[str]) -> tuple[list[str], list[str]]:
    """Part a command line into our words (with our `own` flags) and JupyterLab's flags.

    argparse cannot: it would take the 8899 of `--port 8899` for a folder.
    """
    from jupyter_server.serverapp import flags as server_switches
    from jupyterlab.labapp import LabApp

    switches = {*server_switches, *LabApp.flags}
    ours: list[str] = []
    theirs: list[str] = []
    wants_value = False
    for word in words:
        is_own = word.partition("=")[0] in own
        flag = word.startswith("-") and not is_own
        (theirs if flag or (wants_value and not is_own) else ours).append(word)
        wants_value = flag and "=" not in word and word.lstrip("-") not in switches
    return ours, theirs


def _without_news(_handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """Leave out the plugin whose question about news covers the lesson. No setting is changed."""
    return page | {"disabledExtensions": [*page.get("disabledExtensions", ()), _NEWS_PLUGIN]}


def _offer_our_commands() -> list[str]:
    """Let terminals and cells find `rfcourse` with no environment activated. Return the flags."""
    folders = [sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)]
    os.environ["PATH"] = os.pathsep.join(folders)
    if os.name != "posix" or sys.stdout.isatty():
        return []
    # When it is not run from a terminal Jupyter starts login shells, which may set PATH afresh.
    shell = os.environ.get("SHELL") or "sh"
    return [f"--ServerApp.terminado_settings={ {'shell_command': [shell]} }"]


def serve(workspace: Path, lesson: str, flags: Sequence[str], settings: Sequence[str] = ()) -> None:
    """Run JupyterLab on a lesson until it is stopped. The user's `flags` beat our `settings`."""
    from jupyterlab.labapp import LabApp

    class Launcher(LabApp):
        @classmethod
        def initialize_server(cls, *args: Any, **kwargs: Any) -> Any:
            server = LabApp.initialize_server(*args, **kwargs)
            server.web_app.settings["page_config_hook"] = _without_news
            return server

    ours = [
        NO_DELAY,
        f"--ServerApp.root_dir={workspace}",
        f"--LabApp.default_url=/lab/tree/{quote(lesson)}",
        *_offer_our_commands(),
        *settings,
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        ours.append("--allow-root")
    given = {flag.partition("=")[0] for flag in flags}
    if "--notebook-dir" in given:
        given.add("--ServerApp.root_dir")
    Launcher.launch_instance([*(o for o in ours if o.partition("=")[0] not in given), *flags])


def open_lab(course: Course, folder: Path | None, *, solutions: bool, flags: Sequence[str]) -> None:
    """Update the workspace in `folder` and open its first page, with JupyterLab's `flags`.

    `solutions` adds the worked solutions.
    """
    serve(prepare(course, folder, solutions=solutions), first_page(course), flags)
