"""Rearrange Sphinx's HTML of a page: the opening beside the first figure, quiet folds, and formulas that break."""

import re

from bs4 import BeautifulSoup, NavigableString, PageElement, Tag

from .formulas import clauses


def rearranged(body: str, contents: str, name: str) -> str:
    """`contents` is the page's own list of sections, and `name` its path without a suffix."""
    page = BeautifulSoup(body, "html.parser")
    for fold in page.select("details.hide"):
        _name_fold(page, fold, "Show the code")
    for formula in page.select("span.math"):
        _hold_punctuation(formula)
    for formula in page.select("div.math"):
        _let_break(page, formula)
    section = page.select_one("section")
    if section and name == "index":
        gallery = [part.extract() for part in section.find_all("section", recursive=False)]
        _in_columns(page, section, "", has_opening=True)
        section.extend(gallery)
        section["class"] = " ".join([*section.get_attribute_list("class"), "gd-front"])
    elif section:
        _in_columns(page, section, contents, has_opening=name.startswith("notebooks/") and "/homework/" not in name)
    return str(page)


def _new(page: BeautifulSoup, name: str, kind: str, *children: PageElement | str) -> Tag:
    tag = page.new_tag(name, attrs={"class": kind} if kind else {})
    tag.extend(children)
    return tag


def _name_fold(page: BeautifulSoup, fold: Tag, words: str) -> None:
    fold["class"] = "gd-code"
    if fold.summary:
        fold.summary.decompose()
    fold.insert(0, _new(page, "summary", "", words))


def _hold_punctuation(formula: Tag) -> None:
    """A browser would break the line on either side of a formula, and leave a comma or a bracket alone."""
    before, after = formula.previous_sibling, formula.next_sibling
    if isinstance(before, NavigableString) and before.endswith("("):
        before.replace_with(before[:-1])
        formula.insert(0, "(")
    if isinstance(after, NavigableString) and (marks := re.match(r"[.,;:?!)]+", after)):
        after.replace_with(after[marks.end() :])
        formula.append(marks[0])


def _let_break(page: BeautifulSoup, formula: Tag) -> None:
    cut = clauses(formula.get_text().strip().removeprefix(r"\[").removesuffix(r"\]"))
    if cut is None:
        return
    formula.clear()
    formula["class"] = "gd-formula"
    for clause in cut:
        pieces = [_new(page, "span", "math nohighlight", rf"\(\displaystyle {piece}\)") for piece in clause]
        formula.append(_new(page, "span", "gd-clause", *pieces))


def _in_columns(page: BeautifulSoup, section: Tag, contents: str, has_opening: bool) -> None:
    blocks = section.find_all(recursive=False)
    aside = _new(page, "div", "gd-aside")
    first = next((i for i, block in enumerate(blocks) if block.select_one(".gd-figure") or _is(block, "gd-figure")), 0)
    opening = []
    if has_opening and first:
        opening = [_opening(page, blocks[:first], blocks[first], aside)]
    if sections := BeautifulSoup(contents, "html.parser").select_one("ul ul"):
        nav = _new(page, "nav", "gd-sections", sections)
        nav["aria-label"] = "On this page"
        aside.append(nav)
    rest = _new(page, "div", "gd-rest", *section.find_all(recursive=False))
    section.append(_new(page, "div", "gd-columns", *opening, rest, aside))


def _is(block: Tag, kind: str) -> bool:
    return kind in block.get_attribute_list("class")


def _opening(page: BeautifulSoup, blocks: list[Tag], figure: Tag, aside: Tag) -> Tag:
    """The title, the question and the words before the figure. The prediction and the folded code stay above it."""
    opening = _new(page, "div", "gd-opening")
    code = [block for block in blocks if _is(block, "cell")]
    for block in blocks:
        text = block.get_text().strip()
        if text.startswith("Predict first"):
            block["class"] = "gd-predict"
        elif _is(block, "gd-ways") or _is(block, "gd-onward") or (block.name == "p" and text.startswith("Follows ")):
            aside.append(block)
        elif not _is(block, "cell"):
            opening.append(block)
    question = opening.select_one("p > strong:first-child")
    if question and question.parent and question.get_text().endswith("?"):
        question.parent.insert_before(_new(page, "p", "gd-asks", *list(question.children)))
        question.decompose()
    if code:
        for inner in (fold for cell in code for fold in cell.select("details")):
            inner.contents[0].extract()  # its summary
            inner.unwrap()
        fold = _new(page, "details", "", *code)
        _name_fold(page, fold, "Set-up code")
        figure.insert_before(fold)
    return opening
