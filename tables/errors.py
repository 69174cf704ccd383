"""The one kind of error that bad input raises."""

from collections.abc import Iterable


class InputError(ValueError):
    """The input or the call is unusable. The message is one line: the cause and the cure."""


class UndefinedError(InputError):
    """The quantity has no value at this argument, as [5] has none at the pole."""


def quoted(text: object, limit: int = 60) -> str:
    """A user's text, made fit for a one-line message."""
    shown = "".join(c if c.isprintable() else " " for c in str(text).strip()[: limit + 1])
    return f"'{shown[:limit]}…'" if len(shown) > limit else f"'{shown}'"


def unknown(what: str, name: str, known: Iterable[str], cure: str) -> InputError:
    """The error for a name that is not known, with the nearest one that is."""
    from difflib import get_close_matches

    names = list(known)
    nearest = [n for n in names if n.lower() == name.lower()]
    nearest = nearest or get_close_matches(name[:80], names, n=1)
    advice = f"did you mean '{nearest[0]}'?" if nearest else cure
    return InputError(f"unknown {what} {quoted(name)}; {advice}")
