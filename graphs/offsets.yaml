# Offsets of a limaçon at decreasing distances. On the left, the quadtree's boxes, which are proven to hold them; on the
# right, the fitted curves. After Oliveira and de Figueiredo, "Robust Approximation of Offsets and Bisectors of Plane Curves".
params:
  distances: [34, 26, 18, 11, 5]
nodes:
  limacon: {op: formula, x: (30 + 70 * cos(t)) * cos(t), y: (30 + 70 * cos(t)) * sin(t), t: [0, tau]}
  boxes:   {op: offset, in: limacon, distance: distances, output: boxes, tolerance: 3}
  curves:  {op: offset, in: limacon, distance: distances}
  inked:   {op: style, in: limacon, stroke: "#1d2433", stroke_width: 1.2}
  bands:   {op: style, in: curves, fill: "#2f9c9540", stroke: "#24466b", stroke_width: 0.4}
  page:
    op: render
    in:
      - {op: style, in: boxes, fill: "#f2c14e", stroke: "#b5532a", stroke_width: 0.15}
      - inked
      - {op: transform, in: [bands, inked], translate: [195, 0]}
    file: offsets.png
    width: 1400
    background: "#faf3e3"
