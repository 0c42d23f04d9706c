"""Write the pages' sources to a temporary folder, and run Sphinx on them."""

import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from importlib import metadata
from pathlib import Path

from .. import __version__
from .._errors import InputError, InputWarning
from .._lab._workspace import course_folder
from ._folder import own_files, publish
from ._markdown import from_jupyter, relink

# A copy of MathJax's files and nothing else; it does not need Django.
_MATHJAX = "django-static-mathjax"
_NEEDED = ("sphinx", "myst-parser", "furo", _MATHJAX)
_SETTINGS = {
    "project": "rfcourse",
    "release": __version__,
    "extensions": ["myst_parser"],
    "myst_enable_extensions": ["dollarmath"],
    "myst_dmath_double_inline": True,
    "myst_dmath_allow_labels": False,
    "myst_heading_anchors": 4,
    "smartquotes": False,
    "add_module_names": False,
    "toc_object_entries_show_parents": "hide",
    "html_theme": "furo",
    "html_title": "rfcourse",
    "html_static_path": ["_static"],
    "html_css_files": ["site.css"],
    "html_js_files": ["site.js"],
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_domain_indices": False,
    # Summaries are fetched, which a page opened from a file may not do.
    "html_show_search_summary": False,
    # This one file has every TeX package and needs no fonts. Its menu would load more.
    "mathjax_path": "mathjax/tex-svg-full.js",
    "mathjax3_config": {"options": {"enableMenu": False}, "svg": {"fontCache": "global"}},
}


def _check_tools() -> None:
    for name in _NEEDED:
        try:
            metadata.distribution(name)
        except metadata.PackageNotFoundError:
            raise InputError(
                f"building the site needs the extra rfcourse[site], and {name} is missing; "
                'in your copy of the project, run: python -m pip install ".[site]"'
            ) from None


def _write_static(static: Path) -> None:
    (static / "mathjax").mkdir(parents=True)
    for name in ("site.css", "site.js"):
        shutil.copy(Path(__file__).with_name(name), static)
    mathjax = Path(str(metadata.distribution(_MATHJAX).locate_file("mathjax/static/mathjax")))
    for name in ("es5/tex-svg-full.js", "LICENSE"):
        shutil.copy(mathjax / name, static / "mathjax")


def _course_pages(source: Path, *, solutions: bool) -> dict[str, str]:
    """The notebooks and the manual, by path. Their pictures are written to `source`."""
    from ._notebook import convert

    course = course_folder()
    folders = ["notebooks", "exercises", *["solutions"] * solutions]
    if not all((course / folder).is_dir() for folder in [*folders, "docs"]):
        raise InputError("this installation lacks part of the course; install rfcourse again")
    shutil.copytree(course / "docs" / "images", source / "docs" / "images")
    pages = {
        path.relative_to(course).as_posix(): from_jupyter(path.read_text(encoding="utf-8"))
        for path in (course / "docs").rglob("*.md")
        if ".ipynb_checkpoints" not in path.parts
    }
    for folder in folders:
        (source / folder).mkdir()
        for path in (course / folder).glob("[0-9][0-9]_*.ipynb"):
            pages[f"{folder}/{path.stem}.md"] = convert(path, source / folder)
    return {page: relink(text, page, [*folders, "docs"]) for page, text in pages.items()}


def write_sources(source: Path, *, solutions: bool) -> None:
    """Fill the folder `source` with all that Sphinx reads."""
    from . import _front, _reference

    pages = _course_pages(source, solutions=solutions)
    pages |= _front.pages(pages, source) | _reference.pages()
    pages["conf.py"] = "\n".join(f"{name} = {value!r}" for name, value in _SETTINGS.items())
    for name, text in pages.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(f"{text}\n", encoding="utf-8")
    _write_static(source / "_static")


def build(out: Path, *, solutions: bool = False) -> Path:
    """Build the site in the folder `out`, and return its home page. No notebook is run."""
    out = out.expanduser()
    own_files(out)
    _check_tools()
    with tempfile.TemporaryDirectory(prefix="rfcourse-site-") as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "html")
        write_sources(source, solutions=solutions)
        run = subprocess.run(
            [sys.executable, "-m", "sphinx", "-q", "--no-color", "-d", "cache", source, built],
            cwd=scratch,
            env=os.environ | {"PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        remarks = run.stderr.replace(f"{source}{os.sep}", "").strip()
        if run.returncode:
            raise RuntimeError(f"Sphinx failed:\n{remarks}")
        if remarks:
            warnings.warn(remarks, InputWarning, stacklevel=2)
        (built / ".nojekyll").touch()  # Without it, GitHub Pages leaves out _static.
        publish(built, out)
    return out / "index.html"
