"""Give each cell of a notebook to a question, and say what is left over."""

import ast
import contextlib
import re
import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from .cells import Cell, Saved
from .doubts import Doubt
from .masters import END, START, Master

UNCLAIMED = "unclaimed"  # the notebook for text that no question claims
LONGEST_ASIDE = 40  # words beside a code answer, or at the start, that pass for a remark

# Installing a package or mounting a drive belongs to the student's machine.
_SHELL_LINE = re.compile(r"^([ \t]*)(?:![^=]|%pip\b|%conda\b).*$", re.MULTILINE)
SHOWS_A_PHOTO = re.compile(r"\b(Image|imread|imshow|Markdown|Latex)\b")
_PARSING = threading.Lock()
_NAME_LINE = re.compile(r"^\W*(name|student|author|id|net ?id|e-?mail|collaborators?|date)\b.{0,80}$", re.I | re.M)


@dataclass
class Code:
    """A notebook's code, and what may excuse an answer that fails."""

    cells: list[tuple[str | None, str]] = field(default_factory=list)  # as in Answers.code
    checked_after: dict[str, int] = field(default_factory=dict)  # how many cells run before a question's check
    checks: dict[str, str] = field(default_factory=dict)  # that are not the master's
    passed: set[str] = field(default_factory=set)  # on the student's machine
    worked_on: set[str] = field(default_factory=set)
    defined_twice: set[str] = field(default_factory=set)


@dataclass
class Text:
    """A notebook's written answers."""

    own: dict[str, list[Cell] | None]  # the answer's cell and those after it, as in Answers.written
    shown: dict[str, list[Cell]] = field(default_factory=dict)  # with pictures, and text from elsewhere
    run_on: dict[str, list[Cell]] = field(default_factory=dict)  # as format 1 read them: into an edited question
    wordings: dict[str, str] = field(default_factory=dict)  # of the questions that differ from the master's
    doubts: list[Doubt] = field(default_factory=list)
    blank: list[str] = field(default_factory=list)  # the questions with nothing in their own part of the notebook
    candidates: dict[str, list[Cell]] = field(default_factory=dict)  # beyond `shown`, what might answer each of those


def _in_sections(cells: list[Saved], master: Master) -> Iterator[tuple[str, Saved]]:
    questions, section = {question.id for question in master.questions}, START
    for saved in cells:
        name = (saved.cell.id or "").removesuffix("_answer")
        section = saved.prose.section if saved.prose else name if name in questions else section
        yield END if name == f"{master.name}_summary" else section, saved


def _is_blank(cell: Cell, master: Master) -> bool:
    return cell.source.strip() in ("", master.blank.get(cell.id)) and not cell.attachments


def code_in(cells: list[Saved], master: Master) -> Code:
    automatic = {question.id: question for question in master.questions if not question.written}
    code, stubs = Code(), []
    for section, saved in _in_sections(cells, master):
        cell, name = saved.cell, (saved.cell.id or "").removesuffix("_answer")
        source, is_ours = _SHELL_LINE.sub(r"\1pass", cell.source), cell.id in master.ids or bool(saved.prose)
        is_answer = cell.id in master.blank and not any(question.id == cell.id for question in master.questions)
        if is_answer and _is_blank(cell, master):
            stubs.append((name, source))  # run first, so that it cannot replace an answer written above it
        elif cell.kind == "code" and (is_answer or not is_ours):
            code.cells.append((name if is_answer else None, source))
        elif cell.kind == "code" and cell.id not in master.blank:
            code.cells += [(None, added) for added in _added_definitions(source, master.sources.get(cell.id, ""))]
        if cell.id in automatic:
            code.checked_after[name] = len(code.cells)
            if f"✓ {name}:" in saved.printed:
                code.passed.add(name)
            if source.strip() != automatic[name].self_check.strip():
                code.checks[name] = source
        elif (is_answer or not is_ours or saved.added) and not _is_blank(cell, master):
            defines = bool(re.search(r"\b(def \w+\(|lambda\b.*:)", (saved.added or source).replace("\\lambda", "")))
            if section in automatic and (is_answer or defines or cell.kind == "code"):
                code.worked_on.add(section)
            elif defines and section not in automatic and not _defined(automatic, source):
                code.worked_on |= automatic.keys()
            code.worked_on |= _defined(automatic, source)
    defined = [name for _, source in set(code.cells) for name in _defined(automatic, source)]
    code.defined_twice = {name for name in defined if defined.count(name) > 1}
    code.cells[:0] = stubs
    code.checked_after = {name: count + len(stubs) for name, count in code.checked_after.items()}
    return code


def _defined(names: Iterable[str], source: str) -> set[str]:
    return {name for name in names if re.search(rf"\bdef {re.escape(name)}\b|^{re.escape(name)} *=", source, re.M)}


def _added_definitions(source: str, given: str) -> Iterator[str]:
    """Imports and functions that the student typed into one of the homework's own cells."""
    ours = {name for node in _statements(given) for name in _bound_by(node)}
    for node in _statements(source) if source.strip() not in given else []:
        is_function = isinstance(node, ast.FunctionDef) and not node.decorator_list
        imports = isinstance(node, ast.Try | ast.With | ast.If) and "import " in ast.unparse(node)
        defines = is_function or imports or isinstance(node, ast.Import | ast.ImportFrom | ast.Assign)
        if defines and _bound_by(node) - ours:
            yield ast.unparse(node)


def _parsed(source: str) -> list[ast.stmt]:
    """Python 3.11's parser can fail with a SystemError if another thread parses at the same moment."""
    with _PARSING:
        for _ in range(5):  # libraries parse too, and take no lock of ours
            with contextlib.suppress(SystemError):
                return ast.parse(source).body
        return ast.parse(source).body


def _statements(source: str) -> list[ast.stmt]:
    with contextlib.suppress(SyntaxError, ValueError, RecursionError):
        return _parsed(re.sub(r"(?m)^%.*", "", source))
    return []


def _bound_by(node: ast.stmt) -> set[str]:
    """An import counts by its whole text, since `import numpy` adds to `import numpy as np`."""
    if isinstance(node, ast.FunctionDef):
        return {node.name}
    parts = list(ast.walk(node))
    names = {part.id for part in parts if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)}
    return names | {ast.unparse(part) for part in parts if isinstance(part, ast.Import | ast.ImportFrom)}


def text_in(cells: list[Saved], master: Master) -> Text:
    text = Text({question.id: None for question in master.questions if question.written})
    shown: dict[str, list[Cell]] = defaultdict(list)
    misplaced, elsewhere = set(), []
    answer = run_on = None  # the written question that the student's extra cells belong to
    for section, saved in _in_sections(cells, master):
        cell = saved.cell
        if saved.prose and not saved.added and cell.source.strip() != saved.prose.source:
            text.wordings[section] = cell.source
        if cell.id in text.own:
            answer = run_on = cell.id
            text.own[cell.id] = text.own[cell.id] or []
        elif cell.id in master.ids or saved.prose:
            answer, run_on = None, run_on if saved.prose and cell.source.strip() != saved.prose.source else None
        if _is_blank(cell, master) and (cell.id in master.ids or not saved.pictures):
            continue
        if run_on and cell not in text.run_on.setdefault(run_on, []):
            text.run_on[run_on].append(cell)
        if answer:
            own = text.own[answer] = text.own[answer] or []
            if cell not in own:
                own += [cell] * (not _is_blank(cell, master))
                shown[answer] += [cell, *saved.pictures]
        elif stray := _stray(saved, master, section in text.own):
            if section in text.own:
                shown[section] += stray
                misplaced.add(section)
            else:
                elsewhere.append((section, stray))
    text.shown = dict(shown)
    for name in text.own:
        where = f"question {master.number(name)}"
        if text.own[name] is None:
            text.doubts.append(
                Doubt(f"the answer cell of {where} is missing", "look in the notebook, and mark it", name)
            )
        elif name in misplaced:
            text.doubts.append(Doubt(f"{where} has text outside its answer cell", _read_in(name), name))
    _place_the_rest(text, elsewhere, master)
    return text


def _stray(saved: Saved, master: Master, in_written_question: bool) -> list[Cell]:
    """What the student wrote or showed here, unless it is plain code."""
    cell = saved.cell
    if saved.prose:
        return [Cell("markdown", None, saved.added, cell.attachments)] if saved.added or cell.attachments else []
    if cell.id in master.ids:
        added = [line for line in cell.source.split("\n") if line not in master.sources[cell.id]]
        comments = "\n".join(line for line in added if line.lstrip().startswith("#"))
        is_summary = cell.id == f"{master.name}_summary"
        return [Cell("raw", None, "\n".join(added), {})] if is_summary and comments else []
    if cell.kind != "code" or in_written_question or SHOWS_A_PHOTO.search(cell.source) or _is_only_words(cell.source):
        return [cell, *saved.pictures]
    return []


def _is_only_words(source: str) -> bool:
    """Comments or a string, or sentences typed into a code cell."""
    if re.search(r"^\W*(def|import|from|print|return)\b|^[%!]", source, re.MULTILINE):
        return False
    try:
        return all(isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) for node in _parsed(source))
    except (SyntaxError, ValueError, RecursionError):
        return True


def _place_the_rest(text: Text, elsewhere: list[tuple[str, list[Cell]]], master: Master) -> None:
    """Text outside every written question may be the answer to any that is blank."""
    blank = text.blank = [name for name in text.own if not text.shown.get(name)]
    kept = []
    for section, cells in elsewhere:
        length = sum(len(_NAME_LINE.sub("", cell.source).split()) for cell in cells)
        is_picture = any(cell.attachments or "data:image" in cell.source for cell in cells)
        if is_picture or length > (0 if blank or section == END else LONGEST_ASIDE):
            place = section if section in (START, END) else f"question {master.number(section)}"
            kept += [Cell("markdown", None, f"*Found at {place} of the notebook:*", {}), *cells]
    for name in (blank or [UNCLAIMED]) if kept else []:
        text.shown[name] = kept
        if name == UNCLAIMED:
            text.doubts.append(Doubt("there is text that no question claims", f"read it in written/{name}.ipynb"))
        else:
            text.doubts.append(blank_doubt(name, master))


def blank_doubt(question: str, master: Master) -> Doubt:
    cause = f"question {master.number(question)} is blank, but there is text elsewhere"
    return Doubt(cause, _read_in(question), question)


def _read_in(question: str) -> str:
    return f"read it in written/{question}.ipynb, and mark it"
