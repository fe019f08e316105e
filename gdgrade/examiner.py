"""Runs inside a submission's kernel: tests the student's answers, from a namespace of its own."""

import builtins
import contextlib
import io
import re
import traceback
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from IPython.core.interactiveshell import InteractiveShell

from gdlib.homework.cases import Outcome
from gdlib.homework.sheets import Failed, Homework

VERDICT = "application/vnd.gdlib.verdict+json"
TEST_FAILED = "test failed"  # the test's own code raised an error, which says nothing of the answer
_IPYTHONS = re.compile(r"_+i*\d*")  # its names for earlier inputs and outputs

Namespace = dict[str, Any]


class Verdict(NamedTuple):
    status: str  # an Outcome's, or TEST_FAILED
    detail: str = ""  # for the instructor alone, since it gives a test's inputs away
    kind: str = ""  # of the case that failed
    self_check: str = ""  # what the check cell says, if it fails
    hidden: bool = True  # False if it is only the check cell that fails
    rescued: bool = False  # right only without what another cell did to its names
    other_variant: bool = False


class Examiner:
    def __init__(self, setup: str) -> None:
        self.shell, self.setup = InteractiveShell.instance(), setup
        self.student: Namespace = self.shell.user_ns
        self.at_start, self.tests = dict(self.student), self._fresh()
        self.at_check: dict[str, Namespace] = {}
        self.shell.ask_exit = lambda: None  # type: ignore[attr-defined]  # or exit() would end the kernel

    def remember(self, question: str) -> None:
        self.at_check[question] = dict(self.student)

    def examine(self, question: str, check: str, hidden: str, solution: str, their_check: str) -> None:
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            verdict = self._attempt(question, check, hidden)
            for state in self._earlier_states(question) if verdict.status not in ("right", "timed out") else []:
                with self._student_as(state):
                    if self._attempt(question, check, hidden).status == "right":
                        verdict = Verdict("right", rescued=True)
                        break
            verdict = verdict._replace(other_variant=self._rejects(their_check, question, solution))
        self.shell.display_pub.publish({VERDICT: verdict._asdict()})

    def _earlier_states(self, question: str) -> Iterator[Namespace]:
        """A scratch cell may reuse a name that a right answer needs, such as abs."""
        now = dict(self.student)
        unshadowed = {name: value for name, value in now.items() if not hasattr(builtins, name)} | self.at_start
        for state in (self.at_check.get(question, now), unshadowed):
            used = [
                name for name in now if (name in state or hasattr(builtins, name)) and not _IPYTHONS.fullmatch(name)
            ]
            if state.keys() - now.keys() or any(state.get(name) is not now[name] for name in used):
                yield state

    @contextlib.contextmanager
    def _student_as(self, state: Namespace) -> Iterator[None]:
        now = dict(self.student)
        self.student.clear()
        self.student.update(state)
        try:
            yield
        finally:
            self.student.clear()
            self.student.update(now)

    def _attempt(self, question: str, check: str, hidden: str) -> Verdict:
        """The tests see the student's names, except those that Python or the tests themselves define."""
        lent = {
            name: value
            for name, value in self.student.items()
            if name == question or not (name in self.tests or hasattr(builtins, name))
        }
        self.tests.update(lent)
        try:
            verdict = self._verdict(check) or self._verdict(hidden) or Verdict("right")
        finally:
            for name in [name for name, value in lent.items() if self.tests.get(name) is value]:
                del self.tests[name]
        status, detail = _checked(self.tests, question)
        if status in ("right", "not attempted"):
            return verdict
        verdict = Verdict(status, detail, hidden=False) if verdict.status == "right" else verdict
        return verdict._replace(self_check=f"✗ {question}: {status}. {detail}"[:600])

    def _verdict(self, source: str) -> Verdict | None:
        try:
            self._run(source, self.tests)
        except Failed as failed:
            return Verdict(*failed.outcome, failed.kind)
        except AssertionError as error:  # a plain nbgrader test
            return Verdict("wrong", str(error))
        except NotImplementedError:
            return Verdict("not attempted")
        except (Exception, SystemExit) as error:
            theirs = any(frame.f_globals is self.student for frame, _ in traceback.walk_tb(error.__traceback__))
            return Verdict("error" if theirs else TEST_FAILED, f"{type(error).__name__}: {error}")
        return None

    def _rejects(self, their_check: str, question: str, solution: str) -> bool:
        """A check cell that fails the master's solution asks another question; a new hint or case does not."""
        if not (their_check and solution):
            return False
        space = self._fresh()
        with contextlib.suppress(Exception, SystemExit):
            self._run(f"{solution}\n{their_check}", space)
        return _checked(space, question).status in ("wrong", "wrong type or shape", "error")

    def _fresh(self) -> Namespace:
        space: Namespace = {"__name__": "tests"}
        self._run(self.setup, space)
        return space

    def _run(self, source: str, space: Namespace) -> None:
        exec(self.shell.transform_cell(source), space)


def _checked(space: Namespace, question: str) -> Outcome:
    sheets = [value for value in space.values() if isinstance(value, Homework) and question in value.verdicts]
    return sheets[0].verdicts.pop(question) if sheets else Outcome("right")


def begin(setup: str) -> None:
    global examiner  # out of the student's reach, and of %reset's
    examiner = Examiner(setup)


examiner: Examiner
