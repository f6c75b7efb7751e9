"""A lecture's LaTeX macros. We expand them ourselves: math-core has no optional arguments, and keeps its own \\R."""

import re
from collections import deque
from typing import NamedTuple

from cliquesched.drawing.mathml import CannotTypeset, Typesetter

MOST_TOKENS = 20_000
DEFINERS = r"(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def)(?![a-zA-Z])"
_TOKEN = re.compile(r"\\[a-zA-Z]+\s*|\\.|#\d|%.*|\s+|.")
# Common commands that math-core lacks, in terms of those that it has.
_USUAL = r"""
\def\xspace{} \def\ensuremath#1{{#1}} \def\mbox{\text} \def\hbox{\text} \def\textnormal{\text} \def\mathds{\mathbb}
\def\substack#1{\begin{subarray}{c}#1\end{subarray}} \def\dag{\dagger} \def\qedhere{} \def\widetilde{\tilde}
\def\dotsc{\ldots} \def\dotso{\ldots} \def\dotsb{\cdots} \def\dotsm{\cdots}
"""
_FONTS = {"sffamily": "textsf", "bfseries": "textbf", "itshape": "textit", "ttfamily": "texttt"}
_ENVIRONMENTS = {"split": "aligned", "displaymath": "equation*", "eqnarray": "align", "eqnarray*": "align*"}


class _Macro(NamedTuple):
    arguments: int
    body: list[str]
    default: list[str] | None = None


class _Tokens(deque[str]):
    @classmethod
    def of(cls, latex: str) -> "_Tokens":
        """A command's name ends in one space, so that no letter can join it."""
        found = (token for token in _TOKEN.findall(latex) if not token.startswith("%"))
        return cls(f"{one.rstrip()} " if re.match(r"\\[a-zA-Z]", one) else one for one in found)

    def takes(self, sign: str) -> bool:
        while self and self[0].isspace():
            self.popleft()
        return bool(self and self[0] == sign and self.popleft())

    def until(self, closer: str) -> list[str]:
        taken, depth = list[str](), 0
        while self and (depth or self[0] != closer):
            depth += (self[0] == "{") - (self[0] == "}")
            taken.append(self.popleft())
        if not self.takes(closer):
            raise CannotTypeset(f"A {closer} is missing.")
        return taken

    def argument(self) -> list[str]:
        if self.takes("{"):
            return self.until("}")
        if not self:
            raise CannotTypeset("An argument is missing.")
        return [self.popleft()]

    def optional(self) -> list[str] | None:
        return self.until("]") if self.takes("[") else None


class Formulas:
    """Typesets a lecture's formulas in order. A macro lasts from its definition to the end."""

    def __init__(self) -> None:
        self._macros: dict[str, _Macro] = {}
        self._typesetter = Typesetter()
        self._expanded(_USUAL)

    def mathml(self, latex: str, is_block: bool) -> str:
        """Blank for one that only defines."""
        latex = self._expanded(latex).strip()
        for name, known in _ENVIRONMENTS.items():
            if f"{{{name}}}" in latex and name.startswith("eqnarray"):
                latex = re.sub(r"&([^&\n]{0,12})&", r"&\1 ", latex)
            latex = re.sub(rf"(\\begin |\\end )\{{{re.escape(name)}\}}", rf"\1{{{known}}}", latex)
        outside = re.sub(r"\\begin \{([^}]*)\}.*?\\end \{\1\}", "", latex, flags=re.DOTALL)
        if "\\\\" in re.findall(r"\\.", outside):  # math-core would join the lines in silence.
            latex = rf"\begin{{gathered}}{latex}\end{{gathered}}"
        return latex and self._typesetter.mathml(latex, is_block)

    def _define(self, definer: str, tokens: _Tokens) -> None:
        star, name = "*" * tokens.takes("*"), "".join(tokens.argument()).strip() + " "
        if definer == "DeclareMathOperator":
            macro = _Macro(0, [*_Tokens.of(rf"\operatorname{star}"), "{", *tokens.argument(), "}"])
        elif definer == "def":
            count = 0
            while tokens.takes(f"#{count + 1}"):
                count += 1
            if not tokens.takes("{"):
                raise CannotTypeset(r"A \def may have only plain arguments.")
            macro = _Macro(count, tokens.until("}"))
        else:
            digits, default = "".join(tokens.optional() or "0").strip(), tokens.optional()
            if not re.fullmatch("[0-9]", digits):
                raise CannotTypeset("A macro has from 0 to 9 arguments.")
            macro = _Macro(int(digits), tokens.argument(), default)
        if definer != "providecommand" or name not in self._macros:
            self._macros[name] = macro

    def _replacement(self, token: str, tokens: _Tokens) -> list[str] | None:
        """Takes the command's arguments; None if it is not ours to expand."""
        if token in self._macros:
            macro, given = self._macros[token], []
            if macro.default is not None:
                given.append(macro.default if (own := tokens.optional()) is None else own)
            given += [tokens.argument() for _ in range(macro.arguments - len(given))]
            values = {f"#{number}": value for number, value in enumerate(given, start=1)}
            return [part for one in macro.body for part in values.get(one, [one])]
        if re.fullmatch(rf"\\{DEFINERS} ", token):
            self._define(token[1:-1], tokens)
            return []
        if token == r"\ifthenelse ":
            test, then, otherwise = _Tokens(tokens.argument()), tokens.argument(), tokens.argument()
            if not test.takes(r"\equal "):
                raise CannotTypeset(r"Of \ifthenelse, only \equal is known.")
            return then if test.argument() == test.argument() else otherwise
        return None

    def _expanded(self, latex: str) -> str:
        tokens, done, count = _Tokens.of(latex), [], 0
        while tokens:
            token = tokens.popleft()
            if (replacement := self._replacement(token, tokens)) is None:
                done.append(token)
            elif (count := count + len(replacement) + 1) > MOST_TOKENS:
                raise CannotTypeset(f"Its macros expand past the limit of {MOST_TOKENS:,} signs.")
            else:
                tokens.extendleft(reversed(replacement))
        return re.sub(r"(\\(?:operatorname|tag|hspace)) \*", r"\1*", _with_plain_texts(_Tokens(done)))


def _with_plain_texts(tokens: _Tokens) -> str:
    r"""`\text{if $x$ is}` becomes `{\text{if }x\text{ is}}`, and `\text{\sffamily P}` becomes `\textsf{P}`."""
    done = []
    while tokens:
        done.append(token := tokens.popleft())
        if re.fullmatch(r"\\text(rm|bf|it|sf|tt)? ", token):
            words, command = _Tokens(tokens.argument()), done.pop()
            if words and (font := _FONTS.get(words[0][1:-1])):
                command = words.popleft() and f"\\{font}"
            pieces = enumerate(re.split(r"(?<!\\)\$", "".join(words)))
            done += ["{", *(piece if at % 2 else f"{command}{{{piece}}}" for at, piece in pieces if piece), "}"]
    return "".join(done)
