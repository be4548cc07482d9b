# A cracked plate: scattered points are drawn towards a blow, and the Voronoi cell of each is inset and rounded.
params: {blow: [-22, -14], seed: 3}
nodes:
  plate:  {op: circle, center: [0, 0], radius: 100}
  even:   {op: scatter, in: {op: circle, center: [0, 0], radius: 130}, spacing: 8, seed: seed}
  drawn:  {op: warp, in: even, to: blow + p * (0.16 + dot(p, p) / 19000)}
  cells:  {op: voronoi, in: drawn, inside: plate}
  shards:
    op: repeat
    for: {cell: {op: select, in: cells, where: it.area > 0.5}}
    each: {op: fillet, in: {op: offset, in: cell, distance: -sqrt(cell.area) / 22, solid: true}, radius: sqrt(cell.area) / 7}
  glaze:
    op: fill
    in: {op: insert, in: {op: style, in: shards, stroke: none}}
    ramp: ["#faf3e3", "#7fd1c7", "#2f9c95", "#24466b"]
    by: dist(it.center, blow) + 22 * random(it.index)
  page:
    op: render
    in: [{op: style, in: {op: offset, in: plate, distance: 2, solid: true}, fill: "#c9982f", stroke: none}, glaze]
    file: [cracked-glaze.png, cracked-glaze.pdf]
    width: 1000
    background: "#1d2433"
