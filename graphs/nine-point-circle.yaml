# The midpoints of a triangle's sides, the feet of its altitudes, and the points halfway from their crossing H to the
# corners all lie on one circle. Only the corners are typed: try --set 'C=[90, 60]'.
y_up: true
params:
  A: [0, 0]
  B: [120, 0]
  C: [38, 84]
  sides: [{corner: A, name: "A", p: B, q: C}, {corner: B, name: "B", p: C, q: A}, {corner: C, name: "C", p: A, q: B}]
  N: (A + B + C + H) / 4
functions:
  foot(v, p, q): p + unit(q - p) * dot(v - p, unit(q - p))
  beside(p): p + 6 * unit(p - N) - (0, 1.7)
nodes:
  heights: {op: repeat, for: {s: sides}, each: {op: segment, from: s.corner, to: foot(s.corner, s.p, s.q)}}
  H:       {op: intersect, in: {op: line, through: [A, foot(A, B, C)]}, with: {op: line, through: [B, foot(B, C, A)]}}
  nine:    {op: repeat, for: {s: sides}, each: {op: points, at: [(s.p + s.q) / 2, foot(s.corner, s.p, s.q), (s.corner + H) / 2]}}
  ring:    {op: circle, center: N, radius: dist(N, (A + B) / 2)}
  dots:    {op: repeat, for: {p: nine}, each: {op: style, in: {op: circle, center: p, radius: 1.3}, fill: item(inks, p.index % 3)}}
  names:   {op: repeat, for: {s: sides}, each: {op: text, text: "${s.name}", at: beside(s.corner), size: 5, anchor: middle, font: DejaVu Serif}}
  page:
    op: render
    in:
      - {op: style, in: ring, fill: "#f2c14e40", stroke: "#e08d3c", stroke_width: 0.6}
      - {op: style, in: heights, stroke: "#1d2433", stroke_width: 0.25, dash: [1.5, 1]}
      - {op: style, in: {op: polyline, points: [A, B, C], closed: true}, stroke: "#1d2433", stroke_width: 0.7, join: round}
      - {op: style, in: dots, stroke: "#faf3e3", stroke_width: 0.4}
      - [names, {op: text, text: H, at: H + (1.5, 3), size: 5, font: DejaVu Serif}]
    file: [nine-point-circle.png, nine-point-circle.pdf]
