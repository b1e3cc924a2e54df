"""Line charts as SVG: two panels on a card that looks the same on light and dark pages."""

import math
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT = 760, 380
PANEL_LEFTS, PANEL_WIDTH = (76, 446), 276
TOP, BOTTOM = 96, 320
STYLE = (
    "text{font:14px system-ui,-apple-system,'Segoe UI',Helvetica,Arial,sans-serif;fill:#1f2328}"
    ".note{font-size:12px;fill:#57606a}.title{font-weight:600}"
    ".middle{text-anchor:middle}.end{text-anchor:end}"
)
# Each line has a shape as well as a colour, for readers who cannot tell the colours apart.
SHAPES = (
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "m-3.5-3.5h7v7h-7z",
    "m0-5l4.5 8h-9z",
    "m0-5l5 5-5 5-5-5z",
    "m0 5l4.5-8h-9z",
    "m-4-4l8 8m0-8l-8 8",
)


@dataclass
class Panel:
    title: str
    x_label: str
    lines: dict[str, list[tuple[float, float]]]
    log_y: bool


@dataclass
class Axis:
    ticks: list[float]
    start: float
    end: float
    log: bool

    def place(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        share = math.log(value / low, high / low) if self.log else value / high
        return round(self.start + share * (self.end - self.start), 1)


def log_ticks(values: list[float]) -> list[float]:
    low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
    return [10.0**power for power in range(low, max(high, low + 1) + 1)]


def linear_ticks(values: list[float]) -> list[float]:
    """From zero, in at most six round steps."""
    unit = 10.0 ** math.floor(math.log10(max(values) / 6))
    step = next(unit * size for size in (1, 2, 5, 10) if unit * size * 6 >= max(values))
    return [step * count for count in range(math.ceil(max(values) / step) + 1)]


def text(x: float, y: float, words: str, classes: str) -> str:
    return f'<text x="{x}" y="{y}" class="{classes}">{escape(words)}</text>'


def draw_axes(panel: Panel, x: Axis, y: Axis) -> list[str]:
    parts = [
        text(x.start - 52, TOP - 20, panel.title, "title"),
        text((x.start + x.end) / 2, BOTTOM + 42, panel.x_label, "note middle"),
    ]
    for tick in y.ticks:
        parts.append(f'<path d="M{x.start} {y.place(tick)}H{x.end}" stroke="#d0d7de"/>')
        parts.append(text(x.start - 10, round(y.place(tick) + 4, 1), f"{tick:,.9g}", "note end"))
    for tick in x.ticks:
        parts.append(f'<path d="M{x.place(tick)} {BOTTOM}v5" stroke="#57606a"/>')
        parts.append(text(x.place(tick), BOTTOM + 20, f"{tick:,.9g}", "note middle"))
    return parts


class Chart:
    def __init__(self, colours: dict[str, str]) -> None:
        """`colours` names the lines to draw, in the order of the legend."""
        self.colours = colours
        self.shapes = dict(zip(colours, SHAPES))

    def draw_line(self, name: str, points: list[tuple[float, float]], marked: slice) -> str:
        line = " ".join(f"{x},{y}" for x, y in points)
        marks = "".join(f"M{x} {y}{self.shapes[name]}" for x, y in points[marked])
        return (
            f'<g stroke="{self.colours[name]}" stroke-width="2" fill="none">'
            f'<polyline points="{line}"/><path d="{marks}" fill="#f6f8fa"/></g>'
        )

    def draw_legend(self) -> list[str]:
        parts, left = [], 24
        for name in self.colours:
            parts.append(self.draw_line(name, [(left + x, 32) for x in (0, 14, 28)], slice(1, 2)))
            label = f"stage {name}" if name.isdigit() else name
            parts.append(text(left + 34, 37, label, "label"))
            left += 56 + 8 * len(label)
        return parts

    def draw_panel(self, panel: Panel, left: int) -> list[str]:
        xs, ys = zip(*(point for points in panel.lines.values() for point in points))
        x = Axis(log_ticks(list(xs)), left, left + PANEL_WIDTH, True)
        y = Axis((log_ticks if panel.log_y else linear_ticks)(list(ys)), BOTTOM, TOP, panel.log_y)
        return draw_axes(panel, x, y) + [
            self.draw_line(name, [(x.place(a), y.place(b)) for a, b in points], slice(None))
            for name, points in panel.lines.items() if name in self.colours
        ]

    def draw(self, panels: list[Panel]) -> str:
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
            f'viewBox="0 0 {WIDTH} {HEIGHT}" role="img">',
            f"<title>{escape('; '.join(panel.title for panel in panels))}</title>",
            f"<style>{STYLE}</style>",
            f'<rect x="0.5" y="0.5" width="{WIDTH - 1}" height="{HEIGHT - 1}" rx="8" '
            'fill="#f6f8fa" stroke="#d0d7de"/>',
            *self.draw_legend(),
        ]
        for panel, left in zip(panels, PANEL_LEFTS):
            parts += self.draw_panel(panel, left)
        return "\n".join([*parts, "</svg>\n"])
