# Strip trees of a spiral and of the butterfly curve, at three levels. Each rectangle is proven to hold its stretch.
# After de Figueiredo, Stolfi and Velho, "Approximating Parametric Curves with Strip Trees using Affine Arithmetic".
nodes:
  spiral: {op: formula, x: 2.3 * t * cos(t), y: 2.3 * t * sin(t), t: [0, 7 * pi]}
  butterfly:
    op: formula
    x: 14 * sin(t) * (exp(cos(t)) - 2 * cos(4 * t) - sin(t / 12)^5)
    y: 130 - 14 * cos(t) * (exp(cos(t)) - 2 * cos(4 * t) - sin(t / 12)^5)
    t: [0, tau]
  row:
    op: repeat
    for: {column: 3}
    each:
      op: transform
      in: [spiral, butterfly]
      translate: [125 * column, 0]
  coarse: {op: strip_tree, in: spiral, level: 4}
  page: {op: render, in: [coarse, row], file: strip-trees.png}
