"""A figure's title, its question and a description of its picture, from its drawing function's docstring."""

import ast
from typing import NamedTuple


class Caption(NamedTuple):
    title: str
    question: str
    description: str


def caption(code: str, function: str) -> Caption:
    """The docstring's paragraphs, in that order. With none, the function's name is the title."""
    definitions = (node for node in ast.parse(code).body if isinstance(node, ast.FunctionDef))
    docstring = next(ast.get_docstring(node) for node in definitions if node.name == function)
    paragraphs = [" ".join(part.split()) for part in (docstring or "").split("\n\n")]
    title = paragraphs[0].removesuffix(".") or function.replace("_", " ").capitalize()
    return Caption(title, "".join(paragraphs[1:2]), " ".join(paragraphs[2:]))
