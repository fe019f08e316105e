"""A homework set, as the student's notebook sees it."""

import sys
import textwrap
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from .cases import Case, Outcome

_MARKS = {"right": "✓", "not attempted": "·"}


class Failed(AssertionError):
    """A grading test failed. The `outcome` gives its inputs away, and the `kind` of case is for the student."""

    def __init__(self, outcome: Outcome, kind: str = "") -> None:
        super().__init__(f"{outcome.status}: {outcome.detail}")
        self.outcome, self.kind = outcome, kind


class Homework:
    """The checks of one set. Each automatic question is a function in `namespace`, named by the question's id.

    `automatic` lists those ids, or maps each to its question's number. `verdicts` holds what each check last found.

    >>> from gdlib.homework import Case, Homework
    >>> hw = Homework("hw0", {"square": lambda x: x * x}, automatic=["square"], written=0)
    >>> hw.check("square", Case(3, expect=9))
    ✓ square: right. The grading tests use other inputs.
    """

    def __init__(self, name: str, namespace: dict[str, Any], automatic: Collection[str], written: int) -> None:
        self.name, self._namespace, self._automatic, self._written = name, namespace, automatic, written
        self._cases: dict[str, Sequence[Case]] = {}
        self.verdicts: dict[str, Outcome] = {}

    def check(self, question: str, *cases: Case) -> None:
        """Print the verdict on an answer. It never raises."""
        self._cases[question] = cases
        status, detail = self.verdicts[question] = self._outcome(question, cases)
        detail = "The grading tests use other inputs." if status == "right" else detail
        print(textwrap.fill(f"{_MARKS.get(status, '✗')} {question}: {status}. {detail}", 90, subsequent_indent="  "))

    def grade(self, question: str, cases: Sequence[Case], kind: str = "") -> None:
        """For grading tests: raise AssertionError unless every case is right. The message starts with the status.

        `kind` says in words what these cases are, as in "a matrix with one row". A student who fails is told that.
        """
        outcome = self._outcome(question, cases)
        if outcome.status != "right":
            raise Failed(outcome, kind)

    def waiting_for(self, question: str) -> str:
        """For a figure: a sentence if the answer cannot be drawn yet, and otherwise an empty one."""
        status, detail = self._outcome(question, self._cases.get(question, ())[:1])
        if status in ("right", "wrong", "uses gdlib"):
            return ""
        advice = "Write it above, run its cell, and then move a control here."
        return f"This figure draws your {question}. {advice} {detail}".rstrip()

    def answer(self, question: str) -> Callable[..., Any]:
        """For a figure: the answer as it stands now. By name, a figure would see the one from when its cell ran."""
        return self._namespace[question]

    def summary(self) -> None:
        """Print how every answer stands now, and how to hand in."""
        statuses = {
            question: self._outcome(question, self._cases[question]).status
            if question in self._cases
            else "run its check cell"
            for question in self._automatic
        }
        numbers = self._automatic if isinstance(self._automatic, Mapping) else {}
        for question, status in statuses.items():
            number = f"Question {numbers[question]} " if numbers else ""
            print(f"{number}{_MARKS.get(status, '✗')} {question}: {status}")
        others = [str(n) for n in range(1, len(numbers) + self._written + 1) if n not in numbers.values()]
        which = f" (questions {', '.join(others)})" if numbers and others else ""
        print(
            f"\n{list(statuses.values()).count('right')} of {len(statuses)} checks pass. "
            f"Your instructor marks the {self._written} written answers{which}:\n"
            "check that none of them still says YOUR ANSWER HERE.\n\n"
            "To hand in: choose Kernel ▸ Restart Kernel and Run All Cells, and read this list once more.\n"
            f"{self._how_to_submit()}"
        )

    def _how_to_submit(self) -> str:
        if sys.platform == "emscripten":
            return (
                f"Then press “Download to hand in” at the top, and submit {self.name}.ipynb.\n"
                "Your work is kept in this browser only: nothing reaches your instructor until you submit it."
            )
        return (
            f"Then choose File ▸ Save Notebook, and File ▸ Download, and submit {self.name}.ipynb.\n"
            "Binder keeps nothing: there, download your work before every break."
        )

    def _outcome(self, question: str, cases: Sequence[Case]) -> Outcome:
        answer = self._namespace.get(question)
        if answer is None:
            return Outcome("not attempted", f"Run the cell that defines {question}.")
        if not callable(answer):
            return Outcome("wrong type or shape", f"{question} must be a function; it is a {type(answer).__name__}.")
        outcomes = (case.run(answer) for case in cases)
        return next((outcome for outcome in outcomes if outcome.status != "right"), Outcome("right"))
