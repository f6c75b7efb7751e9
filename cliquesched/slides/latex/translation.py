r"""Translates one formula, with its macros expanded, into the language of math-core.

Most commands pass through unchanged. Where math-core cannot express a layout, the content is
written as `\overset{marker}{content}`, which gives an element with exactly these two children.
That element is then found in the MathML and replaced by the layout that its marker names. So the
whole formula is typeset at once, and fonts and styles reach into every part of it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from xml.etree.ElementTree import Element

from cliquesched.drawing.mathml import CannotTypeset, Typesetter
from cliquesched.slides.latex.environments import Environment, read_environment
from cliquesched.slides.latex.layout import TableLayout, overlap, smash
from cliquesched.slides.latex.rows import Row, split_rows
from cliquesched.slides.latex.tokens import Tokens, join_tokens

# Unicode reserves this character for a program's own use.
_MARKER = "\ufdd2"
_TEXT_COMMAND = re.compile(r"\\text(rm|bf|it|sf|tt|sc|up)?|\\emph")
_FONT_SWITCHES = {
    r"\sffamily": r"\textsf",
    r"\bfseries": r"\textbf",
    r"\itshape": r"\textit",
    r"\ttfamily": r"\texttt",
}
_MATH_IN_TEXT = {"$": "$", r"\(": r"\)"}
_REFERENCES = (r"\ref", r"\eqref")
_PERCENT_TO_LEFT = {r"\mathllap": 100, r"\mathclap": 50, r"\mathrlap": 0}
# The options of these commands only fine-tune a width, a position or a line, and are dropped.
# Each is followed by the command that is typeset in its place.
_WITHOUT_OPTIONS = {
    r"\cfrac": r"\cfrac",
    r"\overbracket": r"\overbracket",
    r"\underbracket": r"\underbracket",
    r"\cancel": r"\cancel",
    r"\bcancel": r"\bcancel",
    r"\xcancel": r"\xcancel",
    r"\makebox": r"\text",
    r"\framebox": r"\fbox",
    r"\mathmakebox": " ",
    r"\shoveleft": " ",
    r"\shoveright": " ",
}
# These take no option, so math-core would read an opening bracket as their argument.
_NEEDS_ARGUMENT = re.compile(
    r"\\([dt]?frac|[dt]?binom|(over|under)(brace|line|set|paren|(left|right)+arrow)|boxed|fbox"
    r"|operatorname|wide(hat|check)|sout|text|tag)"
)


@dataclass
class Numbering:
    """The equation numbers of a lecture so far, and the number or tag that each label names."""

    labels: dict[str, str]
    last_number: int = 0


@dataclass
class _Equation:
    """What the commands inside one equation have said about its number."""

    is_numbered: bool = False
    tag: Element | None = None
    has_parentheses: bool = True
    labels: list[str] = field(default_factory=list)


class Translation:
    """The translation of one formula. It adds the formula's equations to the numbering.

    Attributes:
        unknown_labels: The labels that the formula refers to and the numbering lacks. They raise
            no error here, so that the formula's own equations are numbered all the same.
    """

    def __init__(self, typesetter: Typesetter, numbering: Numbering, is_block: bool) -> None:
        self.unknown_labels: list[str] = []
        self._typesetter = typesetter
        self._numbering = numbering
        self._is_block = is_block
        self._equation = _Equation()
        self._layouts: dict[str, Callable[[Element], Element]] = {}

    def typeset(self, tokens: list[str]) -> Element:
        """Return the formula as a `math` element."""
        if _MARKER in tokens:
            raise CannotTypeset("It contains U+FDD2, which is not a character.")
        has_several_tags = tokens.count(r"\tag") > 1
        outermost = Environment("gathered", equations="each row" if has_several_tags else "one")
        latex = self._translate_table(outermost, split_rows(tokens), is_implicit=True)
        return self._convert(latex, self._is_block)

    def _convert(self, latex: str, is_block: bool) -> Element:
        math = self._apply_layouts(self._typesetter.convert(latex, is_block))
        if _MARKER in "".join(math.itertext()):
            raise CannotTypeset("It has a table or a box in a place where none can be drawn.")
        return math

    def _mark(self, latex: str, layout: Callable[[Element], Element]) -> str:
        marker = f"{_MARKER}{len(self._layouts)}"
        self._layouts[marker] = layout
        return rf"{{\overset{{\text{{{marker}}}}}{{{latex}}}}}"

    def _apply_layouts(self, element: Element) -> Element:
        element[:] = [self._apply_layouts(child) for child in element]
        if element.tag == "mover" and (layout := self._layouts.get(element[1].text or "")):
            return layout(element[0])
        return element

    def _translate_math(self, source: list[str]) -> str:
        tokens = Tokens(source)
        translated = []
        while tokens:
            translated.append(self._translate_token(tokens.popleft(), tokens))
        return join_tokens(translated)

    def _translate_group(self, source: list[str]) -> str:
        """Translate what stands in braces. Several lines are stacked; math-core would join them."""
        return self._translate_table(Environment("gathered"), split_rows(source), is_implicit=True)

    def _translate_token(self, token: str, tokens: Tokens) -> str:
        """Translate one token, together with the arguments that it takes from those after it."""
        if _NEEDS_ARGUMENT.fullmatch(token) and (option := tokens.peek_option()) is not None:
            raise CannotTypeset(f"{token} takes no option. Remove [{option}] or put it in braces.")
        if token == "{":
            return f"{{{self._translate_group(tokens.take_until('}'))}}}"
        if token == r"\begin":
            return self._translate_environment(tokens)
        if token in (r"\tag", r"\label", r"\notag", r"\nonumber"):
            self._record_numbering(token, tokens)
            return " "
        if token in _REFERENCES:
            return rf"\text{{{self._resolve_reference(token, tokens)}}}"
        if _TEXT_COMMAND.fullmatch(token):
            return self._translate_text(token, tokens.take_argument())
        return self._translate_options(token, tokens)

    def _translate_options(self, token: str, tokens: Tokens) -> str:
        """Translate a command whose options math-core would print. Return any other as it is."""
        if token in _WITHOUT_OPTIONS:
            while tokens.take_option() is not None:
                pass
            replacement = _WITHOUT_OPTIONS[token]
            if replacement == r"\text":
                return self._translate_text(replacement, tokens.take_argument())
            return replacement
        if token == r"\smash":
            sides = "".join(tokens.take_option() or "tb")
            content = self._translate_group(tokens.take_argument())
            return self._mark(content, partial(smash, sides=sides))
        if token in _PERCENT_TO_LEFT:
            style = tokens.take_option() or []
            content = self._translate_group([*style, *tokens.take_argument()])
            return self._mark(content, partial(overlap, percent_to_left=_PERCENT_TO_LEFT[token]))
        if token in (r"\stackrel", r"\stackbin") and (option := tokens.take_option()) is not None:
            below = self._translate_group(option)
            above = self._translate_group(tokens.take_argument())
            base = self._translate_group(tokens.take_argument())
            return rf"\overset{{{above}}}{{\underset{{{below}}}{{{base}}}}}"
        if token == r"\textcolor" and (model := tokens.take_option()) is not None:
            colour = tokens.take_name()
            content = self._translate_group(tokens.take_argument())
            return rf"{{\color[{''.join(model)}]{{{colour}}}{content}}}"
        return token

    def _translate_text(self, command: str, source: list[str]) -> str:
        r"""Translate text, so that `\text{if $x$ is}` becomes `{\text{if }{x}\text{ is}}`."""
        tokens = Tokens(source)
        if tokens and tokens[0] in _FONT_SWITCHES:
            command = _FONT_SWITCHES[tokens.popleft()]
        parts = []
        words: list[str] = []

        def end_words() -> None:
            if words:
                parts.append(f"{command}{{{join_tokens(words)}}}")
                words.clear()

        while tokens:
            token = tokens.popleft()
            if token in _MATH_IN_TEXT:
                end_words()
                parts.append(f"{{{self._translate_math(tokens.take_until(_MATH_IN_TEXT[token]))}}}")
            elif _TEXT_COMMAND.fullmatch(token) and "$" in tokens:
                end_words()
                parts.append(self._translate_text(token, tokens.take_argument()))
            elif token in _REFERENCES:
                words.append(self._resolve_reference(token, tokens))
            elif token.isspace() and words and words[-1] in (r"\%", r"\&", r"\#", r"\$", r"\_"):
                # math-core would drop an ordinary space here.
                words.append("~")
            else:
                words.append(token)
        end_words()
        return f"{{{''.join(parts)}}}"

    def _translate_environment(self, tokens: Tokens) -> str:
        name = tokens.take_name()
        body = Tokens(tokens.take_environment_body(name))
        if name in ("aligned", "gathered") and body.count(r"\tag") > 1:
            # LaTeX refuses this, but it can only mean that the tags belong to the rows.
            if body.peek_option() in ("t", "b", "c"):
                body.take_option()
            name = "align*" if name == "aligned" else "gather*"
        environment = read_environment(name, body)
        return self._translate_table(environment, split_rows(list(body)))

    def _translate_table(
        self, environment: Environment, rows: list[Row], is_implicit: bool = False
    ) -> str:
        """Translate the rows. An implicit environment of one row without a tag needs no table."""
        has_bottom_rule = len(rows) > 1 and rows[-1].has_only(r"\hline")
        if has_bottom_rule:
            rows = rows[:-1]
        lines, tags = self._translate_rows(environment, rows)
        if is_implicit and len(lines) == 1 and tags[0] is None:
            return lines[0]
        body = r"\\ ".join(lines)
        base = environment.base
        layout = TableLayout(
            environment, [row.gap for row in rows], tags, has_bottom_rule, self._is_block
        )
        return self._mark(
            rf"\begin{{{base}}}{environment.argument}{body}\end{{{base}}}", layout.apply
        )

    def _translate_rows(
        self, environment: Environment, rows: list[Row]
    ) -> tuple[list[str], list[Element | None]]:
        """Return the LaTeX and the tag of each row. All rows get the same number of cells."""
        column_count = max(len(row.cells) for row in rows)
        surrounding_equation = self._equation
        lines = []
        tags = []
        for index, row in enumerate(rows):
            is_own_equation = environment.equations == "each row"
            starts_equation = is_own_equation or (environment.equations == "one" and index == 0)
            ends_equation = is_own_equation or (environment.equations == "one" and row is rows[-1])
            if starts_equation:
                self._equation = _Equation(environment.is_numbered)
            cells = self._translate_cells(environment, row, is_continuation=index > 0)
            lines.append("&".join(cells) + "&" * (column_count - len(cells)))
            tags.append(self._finish_equation() if ends_equation else None)
        self._equation = surrounding_equation
        return lines, tags

    def _translate_cells(
        self, environment: Environment, row: Row, is_continuation: bool
    ) -> list[str]:
        cells = []
        for index, cell in enumerate(row.cells):
            if index > 0 and environment.has_text_column:
                words = Tokens(cell)
                words.skip_spaces()
                cells.append(self._translate_text(r"\text", list(words)))
            elif environment.columns == "staircase" and is_continuation:
                # The empty group makes a leading sign a binary operator, as in amsmath.
                cells.append("{}" + self._translate_math(cell))
            else:
                cells.append(self._translate_math(cell))
        return cells

    def _record_numbering(self, command: str, tokens: Tokens) -> None:
        equation = self._equation
        if command == r"\label":
            # The option is cleveref's name for the kind of thing that is labelled.
            tokens.take_option()
            equation.labels.append(tokens.take_name())
        elif command == r"\tag":
            if equation.tag is not None:
                raise CannotTypeset(r"One equation has two tags. Use align to tag several rows.")
            equation.has_parentheses = not tokens.take("*")
            equation.tag = self._typeset_tag(tokens.take_argument())
        else:
            equation.is_numbered = False

    def _typeset_tag(self, source: list[str]) -> Element:
        r"""Typeset a tag as text, or else as mathematics, since `\tag{\star}` is a common slip."""
        try:
            tag = self._convert(self._translate_text(r"\text", source), is_block=False)
        except CannotTypeset:
            if "$" in source:
                raise
            tag = self._convert(self._translate_math(source), is_block=False)
        tag.tag = "mrow"
        return tag

    def _finish_equation(self) -> Element | None:
        """Number the current equation if it needs it, record its labels, and return its tag."""
        equation = self._equation
        tag = equation.tag
        if tag is None and equation.is_numbered:
            self._numbering.last_number += 1
            tag = _make_text(str(self._numbering.last_number))
        if tag is None:
            return None
        for label in equation.labels:
            self._numbering.labels[label] = " ".join("".join(tag.itertext()).split())
        if not equation.has_parentheses:
            return tag
        enclosed = Element("mrow")
        enclosed.extend([_make_text("("), tag, _make_text(")")])
        return enclosed

    def _resolve_reference(self, command: str, tokens: Tokens) -> str:
        """Take the label of a reference, and return what it shows as LaTeX for text."""
        tokens.take("*")
        label = tokens.take_name()
        if label not in self._numbering.labels:
            self.unknown_labels.append(label)
        shown = re.sub(r"[{}$&#%_]", r"\\\g<0>", self._numbering.labels.get(label, "??"))
        return f"({shown})" if command == r"\eqref" else shown


def _make_text(text: str) -> Element:
    element = Element("mtext")
    element.text = text
    return element
