"""A block of code or of a terminal, as rows, each of which may offer some text to copy."""

from dataclasses import dataclass
from html import escape


@dataclass
class Row:
    html: str
    kind: str = ""
    to_copy: str = ""


def copy_button(text: str) -> str:
    """The theme's script does the copying, for anything that has data-clipboard-text."""
    return (f'<button class="copy" title="Copy" aria-label="Copy" '
            f'data-clipboard-text="{escape(text)}"></button>')


def preformatted(rows: list[Row], buttons: bool) -> str:
    """Not <pre><code>, to which the theme would add a button that copies everything."""
    html = ""
    for row in rows:
        button = copy_button(row.to_copy) if buttons and row.to_copy else ""
        html += f'<span class="{f"row {row.kind}".strip()}">{button}{row.html}\n</span>'
    return f'<pre><span class="rows">{html}</span></pre>'
