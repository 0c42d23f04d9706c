"""The one error and the one warning that bad input gets."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the cure."""


class InputWarning(UserWarning):
    """Input that was used, but mended on the way or outside a model's range."""


InputError.__module__ = InputWarning.__module__ = "rfcourse"
