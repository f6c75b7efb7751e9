"""Typesets a lecture's formulas, which share their macros, equation numbers and labels."""

from collections.abc import Mapping

from cliquesched.drawing.mathml import CannotTypeset, Typesetter, write_mathml
from cliquesched.slides.latex.definitions import DEFINERS, Definitions
from cliquesched.slides.latex.translation import Numbering, Translation

__all__ = ["DEFINERS", "Formulas"]


class Formulas:
    r"""The formulas of one lecture, which must be typeset in the order of the text.

    A reference to a later equation needs two passes, as in LaTeX: give the labels of the first
    pass to a new `Formulas` for the second.

    Attributes:
        labels: The number or tag, as plain text, that each `\label` so far names.
        has_unknown_reference: Whether a formula has referred to a label that was not known.
    """

    def __init__(self, labels: Mapping[str, str] | None = None) -> None:
        self.labels = dict(labels or {})
        self.has_unknown_reference = False
        self._numbering = Numbering(self.labels)
        self._definitions = Definitions()
        self._typesetter = Typesetter()

    def mathml(self, latex: str, is_block: bool) -> str:
        """Return the formula as MathML, or an empty string if it only defines macros.

        Raises:
            CannotTypeset: If the formula is malformed or uses something that is not supported.
        """
        tokens = self._definitions.expand(latex)
        if all(token.isspace() for token in tokens):
            return ""
        translation = Translation(self._typesetter, self._numbering, is_block)
        try:
            markup = write_mathml(translation.typeset(tokens))
        except RecursionError:
            raise CannotTypeset("Its groups are nested too deeply.") from None
        finally:
            self.has_unknown_reference |= bool(translation.unknown_labels)
        if translation.unknown_labels:
            label = translation.unknown_labels[0]
            raise CannotTypeset(f"No numbered equation has the label {label}.")
        return markup
