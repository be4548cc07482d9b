# A Pappus chain: each circle touches its two neighbours and the two great circles. `arrange` works on the true
# circles, so each contact is one vertex, and the horns between them are faces. The rings inside float, as holes.
params:
  links: 16  # on either side
nodes:
  great: {op: repeat, for: {r: [100, 60]}, each: {op: circle, center: [0, r], radius: r}}
  chain:
    op: repeat
    for: {n: {from: -links, to: links, count: 2 * links + 1}, size: [1, 0.72, 0.4]}
    each: {op: circle, center: [300 * n / (n^2 + 3.75), 600 / (n^2 + 3.75)], radius: size * 150 / (n^2 + 3.75)}
  pupil: {op: repeat, for: {r: [43, 24]}, each: {op: circle, center: [0, 60], radius: r}}
  map:   {op: arrange, in: [great, chain, pupil]}
  horns: {op: fill, in: map, color: "#24466b"}
  rings: {op: fill, in: horns, where: holes > 0, palette: ["#f2c14e", "#e4572e"], by: perimeter^2 / area < 55}
  discs: {op: fill, in: rings, where: perimeter^2 / area < 4.01 * pi, color: "#faf3e3"}
  page:
    op: render
    in: {op: style, in: discs, stroke: "#1d2433", stroke_width: 0.25}
    file: tangent-circles.png
    width: 1000
    background: "#faf3e3"
