"""Apart from page.py, so that a player starts without loading markdown-it."""


class Mistake(Exception):
    """Something for the author to mend. The message says what."""
