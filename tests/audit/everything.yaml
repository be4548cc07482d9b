# Every kind of entity that DXF is written with, on layers whose names it does not allow.
units: mm
nodes:
  curves:
    op: merge
    in:
      - {op: path, d: "M0 0H9 M0 5A4 4 0 0 1 8 5 M0 9H9A3 3 0 1 1 9 14Z M20 0C30 9 10 9 20 20Q25 25 30 20A9 3 30 0 0 40 9"}
      - {op: circle, center: [5, 30], radius: 4}
      - {op: transform, in: {op: circle, center: [5, 1], radius: 4}, scale: [1, 1e-9]}
      - {op: formula, x: t, y: 40 + 3 * sin(t), t: [0, 20]}
      - {op: style, in: {op: path, d: "M1 1h0"}, cap: round, stroke: teal}
      - {op: text, text: B8, at: [20, 35], size: 9}
  faces: {op: fill, in: {op: insert, in: curves}, color: gold}
  files:
    op: repeat
    for: {kind: ["exact", "arcs", "lines"]}
    each:
      op: render
      layers: {"a/b: <c>?": curves, "A_B_ _C__": faces, "0": {op: points, at: [[1, 2]]}, "Größe 切": curves, "*": [], "": curves}
      curves: $kind
      file: $kind.dxf
  plain: {op: render, in: [curves, faces], file: numbered.dxf}
