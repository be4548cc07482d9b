# Strip trees of a spiral and of the butterfly curve, three levels of each. Every rectangle is proven to hold its stretch.
# After de Figueiredo, Stolfi and Velho, "Approximating Parametric Curves with Strip Trees using Affine Arithmetic".
nodes:
  spiral: {op: formula, x: 2.5 * t * cos(t), y: 2.5 * t * sin(t), t: [0, 7 * pi]}
  butterfly:
    op: formula
    x: 135 + 19 * sin(t) * (exp(cos(t)) - 2 * cos(4 * t) - sin(t / 12)^5)
    y: 13 - 19 * cos(t) * (exp(cos(t)) - 2 * cos(4 * t) - sin(t / 12)^5)
    t: [0, tau]
  coarse: {op: strip_tree, in: [spiral, butterfly], level: 4, tolerance: 0.05}
  medium: {op: strip_tree, in: [spiral, butterfly], level: 5, tolerance: 0.05}
  fine:   {op: strip_tree, in: [spiral, butterfly], level: 6, tolerance: 0.05}
  page:
    op: render
    in:
      - {op: style, in: coarse, fill: "#f2c14e55", stroke: "#e08d3c", stroke_width: 0.2}
      - {op: style, in: medium, fill: "#7fd1c7cc", stroke: "#2b7189", stroke_width: 0.2}
      - {op: style, in: fine, fill: "#e4572e", stroke: "#b23a48", stroke_width: 0.1}
      - {op: style, in: [spiral, butterfly], stroke: "#1d2433", stroke_width: 0.25}
    file: strip-trees.png
    width: 1400
    background: "#faf3e3"
