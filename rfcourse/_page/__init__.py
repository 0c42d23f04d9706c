"""What runs in the live site's web worker: the course's own Python, behind one function.

There it has numpy and a few pure packages, and no Jupyter, matplotlib, scipy or scikit-rf.
"""

from ._calls import answer

__all__ = ["answer"]
