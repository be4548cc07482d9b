# The midpoints of a triangle's sides, the feet of its altitudes, and the points halfway from their crossing H to the
# corners all lie on one circle. Only the corners are typed: drag them in `planeflow serve`.
y_up: true
params: {A: [0, 0], B: [120, 0], C: [38, 84], N: (A + B + C + H) / 4, inks: ["#2f9c95", "#e4572e", "#24466b"],
         sides: [{name: "A", v: A, p: B, q: C}, {name: "B", v: B, p: C, q: A}, {name: "C", v: C, p: A, q: B}]}
functions:
  foot(v, p, q): p + unit(q - p) * dot(v - p, unit(q - p))
nodes:
  H:       {op: intersect, in: {op: line, through: [A, foot(A, B, C)]}, with: {op: line, through: [B, foot(B, C, A)]}}
  heights: {op: repeat, for: {s: sides}, each: {op: polyline, points: [s.v, H, foot(s.v, s.p, s.q)]}}
  nine:    {op: repeat, for: {s: sides}, each: [(s.p + s.q) / 2, foot(s.v, s.p, s.q), (s.v + H) / 2]}
  ring:    {op: circle, center: N, radius: dist(N, (A + B) / 2)}
  dots:    {op: repeat, for: {p: nine}, each: {op: style, in: {op: circle, center: p, radius: 1.4}, fill: item(inks, p.index % 3)}}
  names:
    op: repeat
    for: {s: sides}
    each: {op: text, text: "${s.name}", at: s.v + 5 * unit(s.v - N), size: 5, anchor: middle, baseline: middle, font: DejaVu Serif}
  page:
    op: render
    in:
      - {op: style, in: ring, fill: "#f2c14e40", stroke: "#e08d3c", stroke_width: 0.6}
      - {op: style, in: heights, stroke: "#1d2433", stroke_width: 0.25, dash: [1.5, 1]}
      - {op: style, in: {op: polyline, points: [A, B, C], closed: true}, stroke: "#1d2433", stroke_width: 0.7, join: round}
      - {op: style, in: dots, stroke: "#faf3e3", stroke_width: 0.4}
      - [names, {op: text, text: H, at: H + (4.5, -0.6), size: 5, font: DejaVu Serif}]
    file: [nine-point-circle.png, nine-point-circle.pdf]
    width: 1000
    background: "#faf3e3"
