"""Cut a displayed formula where a line may break, since this MathJax cannot break one by itself."""

import re

RELATION = re.compile(r"(?<=\s)(?:[=<>]|\\(?:le|leq|ge|geq|approx|preceq|succeq|iff|implies)\b)(?=\s)")
TOKEN = re.compile(rf"{RELATION.pattern}|\\[a-zA-Z]+|\\.|[{{}}]")
OPENS, CLOSES = {"{", r"\left", r"\begin"}, {"}", r"\right", r"\end"}
# These reach to the end of the formula, or lay it out themselves.
UNCUTTABLE = re.compile(r"\\(?:textstyle|color|rm|bf|over|choose|not)\b|\\begin\{(?:split|align|gather)")
TAG = re.compile(r"\\tag\{([^{}]*)\}")


def clauses(tex: str) -> list[list[str]] | None:
    r"""The parts between wide spaces, each cut before its relations. None if the formula must stay whole.

    >>> clauses(r"a = \frac{b = c}{2} \qquad d \le e")
    [['a ', '{}= \\frac{b = c}{2} '], [' d ', '{}\\le e']]
    """
    if UNCUTTABLE.search(tex):
        return None
    tex = TAG.sub(r"\\qquad \\text{(\1)}", tex)
    found, depth, start = [[""]], 0, 0
    for token in TOKEN.finditer(tex):
        if token[0] in OPENS:
            depth += 1
        elif token[0] in CLOSES:
            depth -= 1
        elif depth == 0 and token[0] in (r"\quad", r"\qquad"):
            found[-1][-1] += tex[start : token.start()]
            found.append([""])
            start = token.end()
        elif depth == 0 and RELATION.match(tex, token.start()):
            found[-1][-1] += tex[start : token.start()]
            found[-1].append("{}")  # so that the relation keeps the space before it
            start = token.start()
    found[-1][-1] += tex[start:]
    kept = [[piece for piece in clause if piece.strip()] for clause in found]
    return [clause for clause in kept if clause]
