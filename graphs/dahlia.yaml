# A dahlia of parabolas, each filled with triangles as Archimedes did it: every halving of the chords adds a quarter of
# the area that the one before it added.
params:
  petals: 233
  shades: ["#fffaf0", "#fbeec4", "#f8d77e", "#f5b04f", "#f08a4b", "#e4572e", "#c43a40", "#962a52", "#6b2460", "#431c55"]
nodes:
  parabola: {op: bezier, points: [[0, -1], [4.4, 0], [0, 1]]}
  flower:
    op: repeat
    for: {i: {from: petals, to: 1, count: petals}, k: [5, 3, 2, 1]}
    each:
      op: style
      fill: item(shades, max(0, floor(6.9 * (i / petals)^0.55) + 4 - k))
      stroke: none
      in:
        op: transform
        rotate: 137.5078 * i
        in:
          op: transform
          scale: 1.6 + 12.6 * (i / petals)^0.7
          translate: [70 * (i / petals)^0.9 - 2, 0]
          # Exact parts first, and then, at so wide a tolerance, one chord for each.
          in: {op: subdivide, in: {op: subdivide, in: parabola, depth: k}, tolerance: 10}
  page: {op: render, in: flower, file: [dahlia.png, dahlia.pdf], width: 200mm, dpi: 150, background: "#141824"}
