"""How answers are displayed in a terminal and in a notebook."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from ._numbers import Json

# By default, at most this many characters of a formula and this many rows of a table are shown.
_LONGEST = 4000
_MOST_ROWS = 200


@dataclass(frozen=True)
class View:
    """The text, the LaTeX and the table that the compiled module writes for an answer."""

    heading: str
    text: str
    latex: str
    table: Sequence[Sequence[str]]

    @classmethod
    def of(cls, answer: Json) -> "View":
        """Takes the view from an answer."""
        shown = answer["shown"]
        return cls(shown["heading"], shown["text"].rstrip(), shown["latex"], shown["table"])

    def short_text(self) -> str:
        """The text, truncated if it is long."""
        rest = len(self.text) - _LONGEST
        return self.text if rest <= 0 else f"{self.text[:_LONGEST]} [{rest} more characters]"

    def formulas(self, certified: bool) -> str | None:
        """The lines of LaTeX as one formula, or None if they are too long to typeset."""
        if len(self.latex) > _LONGEST:
            return None
        lines = self.latex.splitlines() + ([] if certified else [r"\text{(not proved)}"])
        body = r" \\ ".join(rf"\displaystyle {line}" for line in lines)
        return f"${body}$" if len(lines) == 1 else rf"$\begin{{array}}{{l}} {body} \end{{array}}$"

    def html(self) -> str:
        """The heading and the table, in HTML."""

        def row(tag: str, cells: Sequence[str]) -> str:
            each = (f'<{tag} style="text-align: left">{escape(own)}</{tag}>' for own in cells)
            return f"<tr>{''.join(each)}</tr>"

        header, *rows = self.table
        body = "".join(row("td", cells) for cells in rows[:_MOST_ROWS])
        rest = f"<p>and {len(rows) - _MOST_ROWS} more rows</p>" if len(rows) > _MOST_ROWS else ""
        table = f"<table><thead>{row('th', header)}</thead><tbody>{body}</tbody></table>"
        return f"<pre>{escape(self.heading.rstrip())}</pre>{table}{rest}"


class Formulas:
    """An answer that is displayed as text in a terminal, and as LaTeX in a notebook."""

    _view: View
    certified: bool

    def __repr__(self) -> str:
        return self._view.short_text()

    def _repr_latex_(self) -> str | None:
        return self._view.formulas(self.certified)
