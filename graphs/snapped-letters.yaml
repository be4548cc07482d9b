# Letters rounded to a coarse grid. They stay curved, nothing moves more than half a pixel, and no outline crosses
# another. After Eigenwillig, Kettner and Wolpert, "Snap Rounding of Bézier Curves".
nodes:
  letters: {op: text, text: Snap, at: [2.3, 20.2], size: 23, font: DejaVu Serif Bold}
  rounded: {op: snap_round, in: letters, grid: 1}
  map:     {op: insert, in: {op: style, in: rounded, stroke: "#1d2433", stroke_width: 0.12}}
  # Every face near the ink, which leaves out the counters of a and p.
  painted: {op: fill, in: map, inside: {op: offset, in: letters, distance: 0.8, solid: true}, color: "#f2c14ecc"}
  ends:    {op: intersect, in: rounded}
  # A pixel is centred on its grid point.
  pixels:
    op: repeat
    for: {i: ceil(letters.max.x) + 4}
    each: {op: path, d: "M${i - 0.5} -1 V28 M-1 ${i - 0.5} h${letters.max.x + 4}"}
  page:
    op: render
    in:
      - {op: style, in: pixels, stroke: "#d9cfb8", stroke_width: 0.05}
      - painted
      - {op: style, in: letters, fill: none, stroke: "#e4572e", stroke_width: 0.08}
      - {op: style, in: ends, stroke: "#1d2433", stroke_width: 0.08}
    file: snapped-letters.png
    view: [0.5, -0.5, ceil(letters.max.x) + 1.5, ceil(letters.max.y) + 1.5]
    width: 1360
    background: "#faf3e3"
