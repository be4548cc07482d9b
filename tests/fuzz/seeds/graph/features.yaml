planeflow: 1
tolerance: n / 10
params: {n: 2, p: [n, hypot(3, 4)], ink: "#f00", inks: [red, $ink], w: 8.5in}
nodes:
  a: &a {op: list, of: [1, -n^2]}  # a comment
  b: {<<: *a, of: '${n}'}
  t: {op: tag, in: {op: table, in: [a, p, [1, 2]], rows: 3}, by: 1}
  e:
    op: echo
    text: |
      r$n $$ ${n + 1}
    colors: [teal]
    mode: round
    box: none
    width: w
    by: area * x
    closed: n > 1
  r: {op: repeat, for: {i: n, c: inks, u: {from: 0, to: 1, count: 2}}, each: {op: scale, in: t, factor: 1 + u}}
  g: {op: graph, file: part.yaml, take: b, params: {k: n}, inputs: {a: r}}
  o: {op: write, in: [g, {op: read, file: a.txt}], file: [a, b$n]}
