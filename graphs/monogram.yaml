# A monogram, made as with pencil and eraser: draw two letters through each other, rub out the one that is to pass
# beneath, and colour what is left. `planeflow preview monogram.yaml map` shows where to erase.
nodes:
  s: {op: offset, in: {op: path, d: M21 -12 A24 24 0 1 0 0 0 A24 24 0 1 1 -21 12}, distance: 6}
  o: {op: offset, in: {op: ellipse, center: [0, 0], radius: [54, 31]}, distance: 6}
  map: {op: insert, in: {op: style, in: [s, o], stroke: "#1d2433", stroke_width: 1.4}}
  laced:
    op: erase
    in: map
    at:
      - [21, -35]  # S over O, at the top right
      - [24, -22]
      - [-21, 35]  # and at the bottom left
      - [-24, 22]
      - [-30, -26] # O over S, at the top left
      - [-17, -29]
      - [30, 26]   # and at the bottom right
      - [17, 29]
  gold: {op: fill, in: laced, at: [[0, -48], [0, 0], [0, 48]], color: "#f2c14e"}
  both: {op: fill, in: gold, at: [[-54, 0], [54, 0]], color: "#faf3e3"}
  shadow: {op: transform, in: {op: style, in: [s, o], fill: "#7d2233", stroke: none}, translate: [2.5, 3]}
  disc: {op: circle, center: [0, 0], radius: 74}
  seal: {op: repeat, for: {p: {op: sample, in: disc, count: 36}}, each: {op: circle, center: p, radius: 8}}
  page:
    op: render
    in:
      - {op: style, in: [seal, disc], fill: "#b23a48", stroke: none}
      - {op: style, in: {op: circle, center: [0, 0], radius: 71}, stroke: "#f2c14e", stroke_width: 1.6, dash: [0, 71 * tau / 108], cap: round}
      - shadow
      - both
    file: [monogram.png, monogram.svg]
    width: 1000
    background: "#faf3e3"
