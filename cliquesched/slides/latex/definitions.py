r"""The macros that a lecture defines, and their expansion.

They are expanded here because math-core has no optional arguments, and prefers its own `\R` to a
lecturer's.
"""

import re
from dataclasses import dataclass

from cliquesched.drawing.mathml import CannotTypeset
from cliquesched.slides.latex.tokens import Tokens

# No formula on a slide comes near this, and a macro that calls itself reaches it at once.
MAX_TOKENS = 20_000
DEFINERS = (
    r"(?:(?:re)?newcommand|providecommand|DeclareMathOperator"
    r"|DeclarePairedDelimiter(?:X(?:PP)?)?|def)(?![a-zA-Z])"
)
_DEFINER = re.compile(rf"\\{DEFINERS}")

# These are common commands that math-core lacks, in terms of those that it has.
_PREDEFINED = r"""
\def\xspace{} \def\qedhere{} \def\allowbreak{} \def\nobreak{} \def\adjustlimits{}
\def\leftroot#1{} \def\uproot#1{} \def\ensuremath#1{{#1}}
\def\mbox{\text} \def\hbox{\text} \def\textnormal{\text} \def\mathds{\mathbb}
\def\dag{\dagger} \def\widetilde{\tilde} \def\newline{\\} \def\cr{\\}
\def\dotsc{\ldots} \def\dotso{\ldots} \def\dotsb{\cdots} \def\dotsm{\cdots}
\def\substack#1{\begin{subarray}{c}#1\end{subarray}}
\def\clap#1{\mathclap{\text{#1}}} \def\llap#1{\mathllap{\text{#1}}}
\def\rlap#1{\mathrlap{\text{#1}}}
\newcommand{\smashoperator}[2][]{#2}
\newcommand{\displaybreak}[1][]{} \newcommand{\allowdisplaybreaks}[1][]{}
\newcommand{\linebreak}[1][]{} \newcommand{\nolinebreak}[1][]{}
\newcommand{\pagebreak}[1][]{} \newcommand{\nopagebreak}[1][]{}
"""
_DELIMITER_SIZES = (r"\big", r"\Big", r"\bigg", r"\Bigg")
# A plain bar does not say whether it opens or closes, which decides the space around it.
_OPENING_BARS = {"|": r"\lvert", r"\vert": r"\lvert", r"\|": r"\lVert", r"\Vert": r"\lVert"}
_CLOSING_BARS = {"|": r"\rvert", r"\vert": r"\rvert", r"\|": r"\rVert", r"\Vert": r"\rVert"}


@dataclass(frozen=True)
class _Macro:
    """A command with arguments, of which the first is optional if it has a default."""

    argument_count: int
    body: list[str]
    default: list[str] | None = None

    def expand(self, tokens: Tokens) -> list[str]:
        """Take the arguments from the tokens, and return the body with them filled in."""
        arguments = []
        if self.default is not None:
            option = tokens.take_option()
            arguments.append(self.default if option is None else option)
        while len(arguments) < self.argument_count:
            arguments.append(tokens.take_argument())
        values = {f"#{number}": value for number, value in enumerate(arguments, start=1)}
        return [part for token in self.body for part in values.get(token, [token])]


@dataclass(frozen=True)
class _PairedDelimiter:
    r"""A command of mathtools, whose delimiters grow with `*` or take a size such as `[\big]`."""

    before: list[str]
    left: list[str]
    right: list[str]
    after: list[str]
    inside: _Macro

    def expand(self, tokens: Tokens) -> list[str]:
        size = r"\middle" if tokens.take("*") else "".join(tokens.take_option() or []).strip()
        if size == r"\middle" or size in _DELIMITER_SIZES:
            opener, closer = (
                (r"\left", r"\right") if size == r"\middle" else (f"{size}l", f"{size}r")
            )
            left = [opener, *(self.left or ["."])]
            right = [closer, *(self.right or ["."])]
        else:
            size = " "
            left = [_OPENING_BARS.get(token, token) for token in self.left]
            right = [_CLOSING_BARS.get(token, token) for token in self.right]
        inside = [size if token == r"\delimsize" else token for token in self.inside.expand(tokens)]
        return [*self.before, *left, *inside, *right, *self.after]


def _read_argument_count(tokens: Tokens) -> int:
    digits = "".join(tokens.take_option() or "0").strip()
    if not re.fullmatch("[0-9]", digits):
        raise CannotTypeset("A macro has from 0 to 9 arguments.")
    return int(digits)


def _read_def(tokens: Tokens) -> _Macro:
    count = 0
    while tokens.take(f"#{count + 1}"):
        count += 1
    if not tokens.take("{"):
        raise CannotTypeset(r"A \def may have only plain arguments.")
    return _Macro(count, tokens.take_until("}"))


def _read_paired_delimiter(definer: str, tokens: Tokens) -> _PairedDelimiter:
    has_surroundings = definer.endswith("XPP")
    has_body = has_surroundings or definer.endswith("X")
    count = _read_argument_count(tokens) if has_body else 1
    before = tokens.take_argument() if has_surroundings else []
    left = [token for token in tokens.take_argument() if not token.isspace()]
    right = [token for token in tokens.take_argument() if not token.isspace()]
    after = tokens.take_argument() if has_surroundings else []
    body = tokens.take_argument() if has_body else ["#1"]
    return _PairedDelimiter(before, left, right, after, _Macro(count, body))


def _choose_branch(tokens: Tokens) -> list[str]:
    r"""Take the arguments of `\ifthenelse`, and return the branch that applies."""
    condition = Tokens(tokens.take_argument())
    if_true = tokens.take_argument()
    if_false = tokens.take_argument()
    if not condition.take(r"\equal"):
        raise CannotTypeset(r"The only condition known for \ifthenelse is \equal.")
    first = condition.take_argument()
    second = condition.take_argument()
    return if_true if first == second else if_false


class Definitions:
    """The macros of one lecture. Each lasts from its definition to the end."""

    def __init__(self) -> None:
        self._macros: dict[str, _Macro | _PairedDelimiter] = {}
        self.expand(_PREDEFINED)

    def expand(self, latex: str) -> list[str]:
        """Record the definitions in the text, and return the rest with its macros expanded."""
        tokens = Tokens.parse(latex)
        expanded = []
        produced = 0
        while tokens:
            token = tokens.popleft()
            if token in self._macros:
                replacement = self._macros[token].expand(tokens)
            elif token == r"\ifthenelse":
                replacement = _choose_branch(tokens)
            elif _DEFINER.fullmatch(token):
                self._define(token, tokens)
                continue
            else:
                expanded.append(token)
                continue
            produced += len(replacement) + 1
            if produced > MAX_TOKENS:
                raise CannotTypeset(f"Its macros expand past the limit of {MAX_TOKENS:,} tokens.")
            tokens.extendleft(reversed(replacement))
        return expanded

    def _define(self, definer: str, tokens: Tokens) -> None:
        star = ["*"] if tokens.take("*") else []
        name = tokens.take_name()
        macro: _Macro | _PairedDelimiter
        if definer == r"\DeclareMathOperator":
            macro = _Macro(0, [r"\operatorname", *star, "{", *tokens.take_argument(), "}"])
        elif definer.startswith(r"\DeclarePairedDelimiter"):
            macro = _read_paired_delimiter(definer, tokens)
        elif definer == r"\def":
            macro = _read_def(tokens)
        else:
            count = _read_argument_count(tokens)
            default = tokens.take_option()
            macro = _Macro(count, tokens.take_argument(), default)
        is_kept = definer == r"\providecommand" and name in self._macros
        if name.startswith("\\") and not is_kept:
            self._macros[name] = macro
