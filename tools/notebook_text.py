"""Print a notebook as text for git to compare, with a checksum in place of each picture.

    git config diff.notebook.textconv "python tools/notebook_text.py"

`git diff`, `git show` and `git log -p` then use it; `--no-textconv` gives the JSON back. Cell ids,
execution counts and widget ids are left out, so that a new cell does not change those after it.
"""

import json
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path
from textwrap import indent
from typing import Any

WIDGET = "application/vnd.jupyter.widget-view+json"


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False, sort_keys=True)
    return "".join(value).rstrip("\n")


def _bundle(data: dict[str, Any]) -> Iterator[str]:
    for kind, value in sorted(data.items()):
        if kind.startswith("image/"):
            yield f"[{kind} {zlib.crc32(_text(value).encode()):08x}]"
        elif kind == WIDGET:
            yield "[widget]"
        else:
            yield f"[{kind}]\n{_text(value)}"


def _outputs(cell: dict[str, Any]) -> Iterator[str]:
    for attachment in cell.get("attachments", {}).values():
        yield from _bundle(attachment)
    for output in cell.get("outputs", []):
        if output["output_type"] == "stream":
            yield f"[{output['name']}]\n{_text(output['text'])}"
        elif output["output_type"] == "error":
            yield f"[error] {output['ename']}: {output['evalue']}"
        else:
            yield from _bundle(output["data"])
        if output.get("metadata"):
            yield f"[metadata] {_text(output['metadata'])}"


def as_text(notebook: dict[str, Any]) -> str:
    lines = [f"notebook {_text(notebook['metadata'])}"]
    for cell in notebook["cells"]:
        settings = f" {_text(cell['metadata'])}" if cell["metadata"] else ""
        lines += ["", f"--- {cell['cell_type']}{settings}", _text(cell["source"])]
        lines += [indent(output, "  | ") for output in _outputs(cell)]
    return "\n".join(lines) + "\n"


def convert(content: bytes) -> bytes:
    """A file that is no notebook, as in a merge conflict, is shown as it stands."""
    try:
        return as_text(json.loads(content)).encode()
    except (ValueError, KeyError, TypeError):
        return content


if __name__ == "__main__":
    sys.stdout.buffer.write(convert(Path(sys.argv[1]).read_bytes()))
