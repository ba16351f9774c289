"""Text that standard output can show, also where it is redirected on Windows."""

import sys
import unicodedata

STAND_INS = dict(zip("│┤┬└─–−‘’“”×·µμ\u2800", "|+++---''\"\"x*uu ", strict=True))


def printable(text: str) -> str:
    """The text, with a plain character for each that the output's encoding lacks."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    lacking = {char for char in set(text) if not char.encode(encoding, "ignore")}
    return text.translate({ord(char): _stand_in(char) for char in lacking})


def _stand_in(char: str) -> str:
    if char in STAND_INS:
        return STAND_INS[char]
    name = unicodedata.name(char, "")
    if name.startswith(("BRAILLE", "BOX", "BLACK", "WHITE")):
        return "*"
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    return unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode() or "?"
