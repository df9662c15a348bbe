"""Results as Markdown tables and as an SVG chart."""

from dataclasses import dataclass

COLOURS = {
    "MicroLisp": "#d55e00",
    "Its interpreter": "#f0b48a",
    "Guile": "#0072b2",
    "Guile, no JIT": "#56b4e9",
    "Chez": "#009e73",
    "Steel": "#cc79a7",
    "Lua 5.4": "#555555",
    "LuaJIT": "#222222",
    "LuaJIT -joff": "#aaaaaa",
}


@dataclass(frozen=True)
class Table:
    title: str
    heading: list[str]
    rows: list[list[str]]

    def markdown(self) -> str:
        """Padded, so that it reads as well in a terminal."""
        widths = [max(4, *map(len, column)) for column in zip(self.heading, *self.rows)]

        def line(cells: list[str]) -> str:
            figures = (cell.rjust(width) for cell, width in zip(cells[1:], widths[1:]))
            return f"| {' | '.join([cells[0].ljust(widths[0]), *figures])} |\n"

        rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
        return f"### {self.title}\n\n" + "".join(map(line, [self.heading, rule, *self.rows]))


def chart(seconds: dict[str, dict[str, float]]) -> str:
    """One group of bars for each program, in two columns, each scaled to its slowest system."""
    bar, column_width, label_width, longest = 11, 420, 100, 260
    shapes = ['<text x="10" y="20" font-weight="bold">Seconds for each program; shorter is better</text>']
    x = 10
    for name, colour in COLOURS.items():
        if any(name in row for row in seconds.values()):
            shapes.append(f'<rect x="{x}" y="32" width="10" height="10" fill="{colour}"/>')
            shapes.append(f'<text x="{x + 14}" y="41">{name}</text>')
            x += 36 + 7 * len(name)
    bottoms = [60, 60]
    for program, row in seconds.items():
        column = bottoms.index(min(bottoms))
        x, y = column * column_width + label_width, bottoms[column]
        shapes.append(f'<text x="{x - 6}" y="{y + 9}" text-anchor="end">{program}</text>')
        for name, time in row.items():
            width = round(longest * time / max(row.values()), 1)
            shapes.append(f'<rect x="{x}" y="{y}" width="{width}" height="{bar - 1}" fill="{COLOURS[name]}"/>')
            shapes.append(f'<text x="{x + width + 4:.1f}" y="{y + 9}" font-size="10">{time:.2f}</text>')
            y += bar
        bottoms[column] = y + 14
    frame = f'width="{2 * column_width}" height="{max(bottoms)}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {frame} font-family="sans-serif" font-size="12">',
            f'<rect {frame} fill="white"/>',
            *shapes,
            "</svg>\n",
        ]
    )
