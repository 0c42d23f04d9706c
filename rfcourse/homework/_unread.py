"""The two ways in which an answer can fail to be one."""


class Unread(Exception):
    """An answer that cannot be understood. The message is plain text and says how to mend it."""


class Blank(Exception):
    """An answer that has not been given yet."""
