"""Speeds as an SVG dot chart: a line for each workload, on a logarithmic axis."""

import math
from html import escape

from results import Results, number

WIDTH, LEFT, RIGHT, TOP, BOTTOM, LINE = 760, 150, 60, 78, 44, 28

# Each series differs in shape as well as colour. The first is ours.
MARKS = [
    '<circle r="6.5" fill="#0072b2"/>',
    '<rect x="-5" y="-5" width="10" height="10" fill="#d55e00"/>',
    '<path d="M0-6 6 5H-6z" fill="#009e73"/>',
    '<path d="M0-6 6 0 0 6-6 0z" fill="#777"/>',
    '<path d="M0 6 6-5H-6z" fill="#cc79a7"/>',
]


def label(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(text)}</text>'


def mark(series: int, x: float, y: float) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{MARKS[series]}</g>'


def rule(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f} {x2:.1f} {y2:.1f}" stroke="#ddd"/>'


def dot_chart(title: str, results: Results, engines: dict[str, str]) -> str:
    """`engines` maps the names in the results to those in the legend."""
    speeds = [race[engine].speed for race in results.values() for engine in engines
              if engine in race and race[engine].does_the_job]
    low, high = math.floor(math.log10(min(speeds))), math.floor(math.log10(max(speeds))) + 1
    bottom = TOP + LINE * len(results)

    def x_of(speed: float) -> float:
        return LEFT + (math.log10(speed) - low) / (high - low) * (WIDTH - LEFT - RIGHT)

    parts = ['<rect width="100%" height="100%" fill="#fff"/>',
             label(16, 26, title, 'font-size="16" font-weight="bold"'),
             label((LEFT + WIDTH - RIGHT) / 2, bottom + 34, "MB/s on one thread, logarithmic",
                   'text-anchor="middle" fill="#555"')]
    for series, name in enumerate(engines.values()):
        x = LEFT + 118.0 * series
        parts += [mark(series, x, 50), label(x + 12, 54, name)]
    for power in range(low, high + 1):
        x = x_of(10.0**power)
        parts += [rule(x, TOP - 6, x, bottom),
                  label(x, bottom + 15, f"{10.0**power:,g}", 'text-anchor="middle" fill="#555"')]
    for line, (workload, race) in enumerate(results.items()):
        y = TOP + LINE * (line + 0.5)
        parts += [rule(LEFT, y, WIDTH - RIGHT, y), label(LEFT - 14, y + 4, workload,
                                                         'text-anchor="end"')]
        shown = [(series, race[engine].speed) for series, engine in enumerate(engines)
                 if engine in race and race[engine].does_the_job]
        parts += [mark(series, x_of(speed), y) for series, speed in reversed(shown)]
        parts.append(label(WIDTH - 8, y + 4, number(shown[0][1]),
                           'text-anchor="end" fill="#0072b2"'))
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + BOTTOM}" '
            'font-family="sans-serif" font-size="13" fill="#222">\n' + "\n".join(parts)
            + "\n</svg>\n")
