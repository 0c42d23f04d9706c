"""Warn of what an instrument declares only in comments, and which changes the data's meaning."""

import re

import numpy as np

from .._arrays import ComplexArray
from ._points import Report

#: Sdd21, Sds21 and Scd1_2, also within reSdd21 or Trc1_Sdd21; and SD1D1, as Anritsu has it.
MIXED_MODE = re.compile(
    r"(?:(?<![a-z0-9])|(?<=\bre)|(?<=\bim)|(?<=\bdb)|(?<=\bmag)|(?<=\bang))"
    r"S(?:[dcs]{2}[_(\[]?(?:[1-9]{2}|[0-9]{1,2}[_,][0-9]{1,2})|[dc][1-9][dc][1-9])"
    r"(?![a-z0-9])",
    re.IGNORECASE,
)
_BALANCED_PORT = re.compile(
    # Rohde & Schwarz's port assignments
    r"^\s*[0-9]+\s*(?:->|→)\s*[DC]\s*[0-9]+\s*,\s*[0-9]+"
    # the keyword of version 2, which a file of version 1 can hold only as a comment
    r"|mixed[- _]mode[ _]order\W+(?:S[0-9]+\s+)*[DC][0-9]+,[0-9]+"
    # Ansys's default names for the two modes of a pair
    r"|^\s*Port\s*\[[0-9]+\]\s*=\s*(?:Diff|Comm)[0-9]+\s*$",
    re.IGNORECASE,
)
_PORT_Z = re.compile(r"Port[0-9]+:\s*([0-9.]+(?:e[+-]?[0-9]+)?)([+-])j([0-9.]+(?:e[+-]?[0-9]+)?)")


def note_comments(report: Report, z0: ComplexArray) -> None:
    """Add the warnings that the comments call for. `z0` has an entry for each port."""
    comments = [comment[:2000].strip(' \t,;"') for comment in report.comments]
    for comment in comments:
        if found := _BALANCED_PORT.search(comment) or MIXED_MODE.search(comment):
            report.note(
                None,
                f"the comments name balanced ports or mixed-mode parameters ({found[0]!r:.40}), "
                "but the data was read as single-ended. If it is mixed-mode, export single-ended "
                "S-parameters instead.",
            )
            break
    for comment in comments:
        if comment.startswith("PortZ") and _differs(comment, z0):
            report.note(
                None,
                f"a comment gives other port impedances ({' '.join(comment.split())!r:.80}) than "
                "the reference that was read. If the data was saved against those, set the "
                "network's z0 to them, or export it again with one impedance for all ports.",
            )
            break


def _differs(comment: str, z0: ComplexArray) -> bool:
    """Say whether Keysight's or Rohde & Schwarz's 'PortZ Port1:50+j0' contradicts `z0`."""
    try:
        stated = [complex(f"{r}{sign}{x}j") for r, sign, x in _PORT_Z.findall(comment)]
    except ValueError:
        return False
    if len(stated) == len(z0):
        return not np.allclose(stated, z0, rtol=1e-4)
    return not all(np.isclose(z, z0, rtol=1e-4).any() for z in stated)
