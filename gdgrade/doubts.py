"""Something that a person must look at before a mark is final."""

from typing import NamedTuple


class Doubt(NamedTuple):
    cause: str
    advice: str
    question: str = ""  # if it concerns just one; overriding that question's mark then settles it

    def __str__(self) -> str:
        return f"{self.cause} ({self.advice})"
