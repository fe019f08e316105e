"""Feedback on a homework answer, in the student's own notebook."""

from .cases import Case
from .sheets import Homework

__all__ = ["Case", "Homework"]
