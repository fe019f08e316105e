"""Split a typed formula into numbers, names and signs, in the spellings that people use."""

import contextlib
import re
import unicodedata
from typing import NamedTuple

MAX_LENGTH = 500

FUNCTIONS = (
    "sin cos tan asin acos atan arcsin arccos arctan sinh cosh tanh exp log ln log2 log10 sqrt "
    "abs fabs sign max min maximum minimum expm1 log1p"
)
_WORDS = sorted([*FUNCTIONS.split(), "pi"], key=len, reverse=True)
_KNOWN = f"the functions are {', '.join(FUNCTIONS.split())}"
_NO_VECTORS = "a variable is one number here, not a vector; write xᵀx or ‖x‖₂² as x1^2 + x2^2"
_GREEK = ["alpha", "beta", "gamma", "theta", "lambda", "mu", "phi"]
_SPELLINGS = str.maketrans("−–—×·⋅∗÷⁄[]{}∣‖ℯ$~\u200b\u2061\u2062", "---****//()()||e     ")
_FRACTION = "\x00"  # stands for \\frac
_BOLD = "mathbf|boldsymbol|bm|vec"  # a vector, which only a heading may name
_LATEX = {
    r"[dt]?frac": _FRACTION, r"cdot|times|ast": "*", r"div": "/", r"\{": "(", r"\}": ")", r"[lr]?[vV]ert|mid|\|": "|",
    r"ell": "l", rf"left|right|rm|{_BOLD}|[bB]igg?[lr]?|q?quad|displaystyle|[,;:! ()\[\]]": "",
}  # fmt: skip
_SUPERSCRIPT = "⁰ⁱ¹²³⁴-⁻⁽⁾ⁿʰ-ʸˡ-ˣᵃ-ᵍᵏ-ᵡᶜᶠᶻᶿ"
_TOKEN = re.compile(
    rf"""(?P<space>\s+|(?:np|numpy|math|sympy|sp)\.(?=(?:{"|".join(_WORDS)}|Abs|Max|Min|e|E)\b))
    |(?P<fraction>[¼-¾⅐-⅞]|{_FRACTION}(?:\s*[0-9]\s*[0-9])?)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<superscript>[{_SUPERSCRIPT}]+)
    |(?P<word>(?:[A-Za-zα-ω]+(?:_?[0-9]+|_\([0-9]+\)|[₀-₉]+)?)+)
    |(?P<sign>\*\*|[-+*/^(),|=√])""",
    re.VERBOSE,
)
_VARIABLE = re.compile(rf"({'|'.join(_GREEK)}|[A-Za-zα-ω])(_?[0-9]+|_\([0-9]+\)|[₀-₉]+)?")


class Token(NamedTuple):
    kind: str  # "number", "variable", "constant", "function", "fraction", "end", or the sign itself
    text: str
    position: int


def problem(message: str, position: int) -> ValueError:
    return ValueError(f"{message} (at character {position + 1})")


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise ValueError(f"the formula is too long: {len(text)} characters, and the limit is {MAX_LENGTH}")
    if not text.strip():
        raise ValueError("the formula is empty: type one, such as x^2 + 10y^2")
    if vector := re.search(rf"\^\{{?\s*(T\b|T[A-Za-z]|\\top|\\intercal)|ᵀ|\.T\b|@|\\({_BOLD})\b(?!.*=)", text):
        raise problem(_NO_VECTORS, vector.start())
    if derivative := re.search(r"\bd\}?\s*[/{]\s*d[a-z]\b", text):
        raise problem("type f itself, and gdlib will differentiate it", derivative.start())
    text = _without_latex(re.sub("[\U0001d400-\U0001d7ffℎ]", lambda italic: _plain(italic[0]), text))
    text = re.sub(r"(?<=[A-Za-z])\[([0-9]+)\]", r"_\1 ", text)  # x[0] is x0
    if index := re.search(r"\b[A-Za-z]\[(-[0-9]+|[a-z]|[0-9:]+)\]", text):
        raise problem("an index must be a whole number from 0 up, as in x[0]", index.start())
    text = re.sub(r"[.,;]\s*$", "", text.translate(_SPELLINGS))  # the end of the sentence that it stood in
    if (heading := re.match(r"\s*[^\W\d]\w*(?=\s*\([^=]*\)\s*=)", text)) and heading[0].strip() not in _WORDS:
        text = "f".rjust(heading.end()) + text[heading.end() :]  # a heading may give f any name
    tokens: list[Token] = []
    at = 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        if re.match("[_₀-₊]", text[at]):
            raise problem(f"a subscript can only number a variable. Write u₊ as max(u, 0); and {_NO_VECTORS}", at)
        if match is None:
            raise problem(f"{text[at]!r} has no meaning in a formula", at)
        piece = match.group()
        if match.lastgroup == "fraction":
            numbers = re.findall("[0-9]" if piece[0] == _FRACTION else "[0-9]+", _plain(piece))
            tokens += [Token("fraction", "a fraction", at), *(Token("number", number, at) for number in numbers)]
        elif match.lastgroup == "word" and re.match(r"\.[A-Za-z]", text[match.end() :]):
            raise problem(f"unknown function {re.split(r'[^.A-Za-z0-9_]', text[at:])[0]!r}; {_KNOWN}", at)
        elif match.lastgroup == "word":
            tokens += _split_word(piece, at, called=text[match.end() :].lstrip().startswith("("))
        elif match.lastgroup == "superscript":
            exponent = re.sub(r"(?<=[a-z])(?=\d)", "^", _plain(piece))  # as in e⁻ˣ²
            tokens += [token._replace(position=at) for token in tokenize(f"^({exponent})")[:-1]]
        elif piece == "√":
            tokens.append(Token("function", "√", at))
        elif match.lastgroup != "space":
            tokens.append(Token("number" if match.lastgroup == "number" else piece.replace("**", "^"), piece, at))
        at = match.end()
    return [*tokens, Token("end", "", len(text))]


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def _without_latex(text: str) -> str:
    """Each command becomes plain text of the same length, so that a message can still point to a character."""

    def plain(command: re.Match[str]) -> str:
        name = command[1]
        known = next((plain for pattern, plain in _LATEX.items() if re.fullmatch(pattern, name)), None)
        with contextlib.suppress(KeyError):
            if name.islower() and name not in (*_WORDS, *_GREEK):
                known = unicodedata.lookup(f"GREEK SMALL LETTER {name.removeprefix('var')}")
        if known is None and name not in (*_WORDS, *_GREEK):
            raise problem(f"the LaTeX command {command[0]} has no meaning in a formula", command.start())
        return (name if known is None else known).rjust(len(command[0]))

    if root := re.search(r"sqrt\s*\[", text):
        raise problem("write any other root as a power, such as x^(1/3)", root.start())
    in_a_font = rf"\\(?:operatorname|mathrm|mathcal|text|{_BOLD})\s*\{{(\\?\w+)\}}"
    text = re.sub(in_a_font, lambda name: name[1].rjust(len(name[0])), text)
    text = re.sub(r"\\([A-Za-z]+|.)", plain, text).replace(":=", " =").replace("log₂", "log2")
    text = re.sub(r"(?<=[A-Za-z])(\^(?:\d|\{\d+\}))(_(?:\d|\{\d+\}))", r"\2\1", text)  # x^2_1
    return re.sub(r"log_(?:(2)|\{(2|10)\}|(10))", lambda log: f"log{log[log.lastindex or 1]}".ljust(len(log[0])), text)


def _split_word(word: str, start: int, called: bool) -> list[Token]:
    """Read "xy" as x·y and "xsinx" as x·sin x, but refuse to read "foo(" as f·o·o."""
    tokens: list[Token] = []
    at = 0
    while at < len(word):
        name = next((known for known in _WORDS if word[at:].lower().startswith(known)), None)
        if name:
            tokens.append(Token("constant" if name == "pi" else "function", name, start + at))
            at += len(name)
        elif digits := re.match("[0-9]+", word[at:]):
            tokens.append(Token("number", digits.group(), start + at))
            at += digits.end()
        elif variable := _VARIABLE.match(word, at):
            name = variable[1] + re.sub(r"\D", "", _plain(variable[2] or ""))
            constant = {"e": "e", "E": "e", "π": "pi"}.get(name)
            tokens.append(Token("constant" if constant else "variable", constant or name, start + at))
            at = variable.end()
        else:
            raise problem(f"{word!r} is not a name that a formula can use", start)
    letters = "".join(token.text[0] for token in tokens if token.kind != "function" and not token.text[1:].isalpha())
    plain_product = set(letters) <= set("xyzuvwe0123456789")
    called |= word.lower() in ("lg", "tg", "sh", "ch", "th")  # other countries' names for functions
    after_function = any(token.kind == "function" for token in tokens[:-1])
    if not plain_product and len(tokens) > 1 and (called or after_function or len(letters) > 2):
        what = f"function {word!r}; {_KNOWN}"
        if not called:
            what = f"name {word!r}; a variable is one letter, with digits if you like, as in x or x2"
        raise problem(f"unknown {what}", start)
    return tokens
