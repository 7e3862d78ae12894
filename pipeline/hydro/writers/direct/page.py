"""The measures of memoria.css that text drawn in a picture must share with the text around it."""

TEXT_WIDTHS = {"a4": 476.2, "letter": 492.9}  # pt
PIXELS_A_POINT = 96 / 72
LEADING = 1.22  # em, in tables and cards
BASELINE = 0.91  # em, below the top of such a line
