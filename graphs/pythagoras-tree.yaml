# A Pythagoras tree. Each turn sets a right triangle on every twig and a square on its legs, whose far sides are new twigs.
y_up: true
params: {lean: 36, generations: 11, inks: ["#3b2314", "#5c341c", "#7d4a23", "#8f6b2e", "#7f8b3c", "#5f9a55",
                                           "#2f9c75", "#2f9c95", "#7fc79b", "#f2c14e", "#f08a4b", "#e4572e"]}
functions:
  apex(t): t.start + cos(rad(lean)) * polar(t.length, angle(t.end - t.start) + lean)
  across(p, q): perp(q - p)
nodes:
  twigs:
    op: iterate
    in: {op: segment, from: [0, 10], to: [10, 10]}
    as: last
    for: {i: generations}
    keep: all
    each:
      op: repeat
      for: {t: last, leg: [{p: t.start, q: apex(t)}, {p: apex(t), q: t.end}]}
      each: {op: segment, from: leg.p + across(leg.p, leg.q), to: leg.q + across(leg.p, leg.q)}
  squares:
    op: repeat
    for: {t: twigs}
    each:
      op: style
      in: {op: polyline, closed: true, points: [t.start, t.end, t.end - across(t.start, t.end), t.start - across(t.start, t.end)]}
      fill: item(inks, min(11, floor(log(t.index + 1.5) / log(2))))
      stroke: none
  page: {op: render, in: squares, file: [pythagoras-tree.png, pythagoras-tree.pdf], width: 1200, background: "#faf3e3"}
