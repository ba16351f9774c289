"""Exceptions and warnings."""

import difflib
from collections.abc import Iterable


class CaseError(ValueError):
    """A case or its data were refused.

    Attributes:
        key: The dotted key at fault, such as `joint.length`, if there is one.
        suggestion: The nearest allowed name, where one seems misspelt.
    """

    def __init__(self, message: str, key: str | None = None, suggestion: str | None = None) -> None:
        super().__init__(message)
        self.key = key
        self.suggestion = suggestion


class CaseWarning(UserWarning):
    """Something to know before trusting the numbers, such as an implausible input or a strength that is passed."""


class UnsoundWarning(UserWarning):
    """A path stopped early, a check failed or a fit did not converge. The command line would exit with code 1."""


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Says that there is nothing of that name, and what there is."""
    names = list(known)
    nearest = difflib.get_close_matches(str(name), names, n=1)
    advice = f"did you mean {nearest[0]!r}? There are" if nearest else "there are"
    return f"no {what} {name!r}; {advice}: {', '.join(names) or 'none'}"
