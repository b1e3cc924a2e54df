"""A transcript as terminal windows, with what is typed set apart from what comes back."""

import re
from html import escape

import transcript
from rows import Row, preformatted

TYPED = ("command", "prompted", "input")
FLAG = re.compile(r"(?<= )-[\w-]+")  # a line must not wrap after its dashes


def row_for(line: str, event: transcript.Event) -> Row:
    if event.kind in TYPED:
        prompt = line[:len(line) - len(event.text)]
        typed = FLAG.sub(r'<span class="flag">\g<0></span>', escape(event.text))
        return Row(f'<span class="prompt">{escape(prompt)}</span><kbd>{typed}</kbd>', "typed",
                   event.text)
    if event.kind == "ended":
        return Row('<span class="prompt">$</span>')
    if event.kind == "key":
        return Row(f"<kbd>{escape(line)}</kbd>", "typed")
    if event.kind in ("silence", "wait") or line == "...":
        return Row(escape(line), "aside")
    return Row(escape(line), "output")


def render(lines: list[str], buttons: bool) -> str:
    events = {event.line: event for event in transcript.events(lines, 0)}
    windows: list[tuple[str, list[Row]]] = [("", [])]
    for index, line in enumerate(lines):
        if index in events:
            windows[-1][1].append(row_for(line, events[index]))
        else:
            windows.append((line.strip("─ "), []))
    html = ""
    for title, rows in windows:
        if rows:
            number = "".join(filter(str.isdigit, title.partition(":")[0])) or "1"
            bar = f'<p class="bar">{escape(title)}</p>' if title else ""
            html += f'<div class="terminal t{number}">{bar}{preformatted(rows, buttons)}</div>'
    return f'<div class="transcript">{html}</div>\n'
