"""Colours code with Pygments, a line at a time, so that a line can be marked or wrapped alone."""

from functools import cache
from html import escape

from pygments.lexers import find_lexer_class_for_filename, get_lexer_by_name
from pygments.token import Comment, Keyword, Name, Number, String, _TokenType
from pygments.util import ClassNotFound

# The first that fits is used. Other tokens get no element, which halves the time to lay out a PDF.
COLOURS = [(Comment.PreprocFile, "string"), (Comment.Preproc, "keyword"), (Comment, "comment"),
           (Keyword, "keyword"), (String, "string"), (Number, "number"), (Name.Function, "name")]
# Pygments does not know these, or takes them for something else.
LANGUAGES = {".h": "c", ".mjs": "javascript", ".json": "javascript"}


def language_of(name: str, text: str) -> str:
    if suffix := next((each for each in LANGUAGES if name.endswith(each)), None):
        return LANGUAGES[suffix]
    if lexer := find_lexer_class_for_filename(name):
        return str(lexer.aliases[0])
    return "sh" if text.startswith("#!") else "text"


@cache
def colour_of(token: _TokenType) -> str | None:
    return next((name for kind, name in COLOURS if token[:len(kind)] == kind), None)


@cache
def coloured_lines(code: str, language: str) -> list[str]:
    """HTML for each line of `code`, which has no final newline."""
    try:
        lexer = get_lexer_by_name(language)
    except ClassNotFound:
        lexer = get_lexer_by_name("text")
    lines = [""]
    for _, token, text in lexer.get_tokens_unprocessed(code + "\n"):
        colour = colour_of(token)
        if colour == "number" and language in ("sh", "bash"):
            colour = None  # it would be only the 127 of 127.0.0.1
        for index, piece in enumerate(escape(text, quote=False).split("\n")):
            if index:
                lines.append("")
            lines[-1] += f'<span class="{colour}">{piece}</span>' if colour and piece else piece
    return lines[:-1]
