# Offsets of a limaçon at decreasing distances. On the left, the quadtree's boxes, proven to hold one of them, at three
# tolerances; on the right, the fitted curves.
# After Oliveira and de Figueiredo, "Robust Approximation of Offsets and Bisectors of Plane Curves".
nodes:
  limacon: {op: formula, x: (30 + 70 * cos(t)) * cos(t), y: (30 + 70 * cos(t)) * sin(t), t: [0, tau]}
  coarse:  &boxes {op: offset, in: limacon, distance: 20, output: boxes, tolerance: 10}
  medium:  {<<: *boxes, tolerance: 5}
  fine:    {<<: *boxes, tolerance: 1.25}
  curves:  {op: offset, in: limacon, distance: [34, 27, 20, 13, 6]}
  inked:   {op: style, in: limacon, stroke: "#1d2433", stroke_width: 1.2}
  bands:   {op: style, in: curves, fill: "#2f9c9540", stroke: "#24466b", stroke_width: 0.4}
  page:
    op: render
    in:
      - {op: style, in: coarse, fill: "#fbe9bf", stroke: "#e0b060", stroke_width: 0.2}
      - {op: style, in: medium, fill: "#f2c14e", stroke: "#e08d3c", stroke_width: 0.15}
      - {op: style, in: fine, fill: "#b23a48", stroke: none}
      - inked
      - {op: transform, in: [bands, inked], translate: [coarse.max.x - curves.min.x + 8, 0]}
    file: offsets.png
    width: 1400
    background: "#faf3e3"
