"""A user's text, made safe for a line of a terminal."""


def one_line(text: str) -> str:
    """A user's text without line breaks or the codes that steer a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)
