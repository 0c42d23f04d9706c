"""The course's problems: one file per set, named `_NN_set_name.py`, with its pins beside it."""

__all__: list[str] = []
