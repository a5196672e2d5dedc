"""Colours, markers and dashes. Lines differ in more than their colour, so that a figure reads in grey.

An algorithm has one colour on the whole page, and each of its settings one marker and one dash.
"""

from dataclasses import dataclass, field, replace

from .reader.results import Style

# Okabe and Ito's colours, which the colour-blind can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294", "#8c510a")
MARKERS = "osD^vP<>h"
DASHES = ("-", "--", ":", "-.", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)), (0, (2, 3)))
GREY = "#777777"


def numbered(index: int) -> Style:
    return Style(COLOURS[index % len(COLOURS)], MARKERS[index % len(MARKERS)], DASHES[index % len(DASHES)])


@dataclass
class Palette:
    settings: dict[str, list[str]] = field(default_factory=dict)  # by algorithm, as they first appear

    def style_of(self, algorithm: str, name: str) -> Style:
        names = self.settings.setdefault(algorithm, [])
        if name not in names:
            names.append(name)
        index, setting = list(self.settings).index(algorithm), names.index(name)
        return replace(numbered(index + setting), colour=numbered(index).colour)
