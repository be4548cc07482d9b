# Bisectors of inputs that touch: along the normal, the contact is the nearest point of both
a-point-on-a-circle:
  given: {spot: [[3, 4]], wheel: {op: circle, center: [0, 0], radius: 5}}
  box: [-8, -8, 8, 8]
  out: {op: bisector, in: spot, with: wheel, box: box}
  want: {count: 1, pieces: 1, length: 10, bounds: [0, 0, 6, 8]}
  within: 0.0001
a-circle-through-a-point:
  given: {spot: [[3, 4]], wheel: {op: circle, center: [0, 0], radius: 5}}
  box: [-8, -8, 8, 8]
  out: {op: bisector, in: wheel, with: spot, box: box}
  want: {count: 1, pieces: 1, length: 10, bounds: [0, 0, 6, 8]}
  within: 0.0001
a-contact-outside-the-box:
  given: {spot: [[1, 0]], bar: {op: path, d: M-9 0H9}}
  box: [-4, 2, 4, 5]
  out: {op: bisector, in: bar, with: spot, box: box}
  want: {count: 1, length: 3, bounds: [1, 2, 1, 5]}
a-point-on-a-corner:
  given: {spot: [[0, 0]], tile: {op: rect, at: [0, 0], size: [5, 5]}}
  box: [-3, -2, 8, 8]
  out: {op: bisector, in: tile, with: spot, box: box}
  want: {count: 1, length: 5, bounds: [-3, -2, 0, 0]}
a-point-on-an-end:
  given: {spot: [[0, 0]], bar: {op: path, d: M0 0H9}}
  box: [-3, -3, 3, 3]
  out: {op: bisector, in: bar, with: spot, box: box}
  want: {count: 1, length: 6, bounds: [0, -3, 0, 3]}
a-point-on-a-crossing:
  given: {spot: [[0, 0]], bars: {op: path, d: M-9 0H9 M0 -9V9}}
  box: [-3, -3, 3, 3]
  out: {op: bisector, in: spot, with: bars, box: box}
  want: {count: 1, bounds: [0, 0, 0, 0]}
a-point-in-both:
  given: {one: [[0, 0]], two: [[0, 0], [4, 0]]}
  box: [-3, -3, 3, 3]
  out: {op: bisector, in: two, with: one, box: box}
  want: {count: 1, length: 6, bounds: [2, -3, 2, 3]}
an-end-on-a-line:
  given: {stem: {op: path, d: M0 0V9}, bar: {op: path, d: M-9 0H9}}
  box: [-4, -3, 4, 5]
  out: {op: bisector, in: stem, with: bar, box: box}
  want: {count: 2, length: 3 + 8 * sqrt(2)}
  within: 0.001
circles-that-touch:
  given: {left: {op: circle, center: [-3, -4], radius: 5}, right: {op: circle, center: [3, 4], radius: 5}}
  box: [-8, -8, 8, 8]
  out: {op: bisector, in: left, with: right, box: box}
  want: {count: 2, length: 30}
  within: 0.005
a-circle-on-a-line:
  given: {wheel: {op: circle, center: [0, 1], radius: 1}, road: {op: path, d: M-20 0H20}}
  box: [-2, -3, 2, 3]
  out: {op: bisector, in: road, with: wheel, box: box}
  want: {count: 2, length: 4 + 2 * sqrt(2) + 2 * log(1 + sqrt(2))}
  within: 0.002

# Medial axes that are points
the-axis-of-a-disc:
  given: {disc: {op: circle, center: [3, 4], radius: 10}}
  out: {op: medial_axis, in: disc}
  want: {count: 1, length: 0, bounds: [3, 4, 3, 4]}
  within: 0.0002
the-axis-of-a-blunt-polygon:
  given: {octagon: {op: path, d: M3 5L5 3V-3L3-5H-3L-5-3V3L-3 5Z}}
  out: {op: medial_axis, in: octagon, prune: 100}
  want: {count: 1, length: 0, bounds: [0, 0, 0, 0]}
  within: 0.0002
a-disc-in-a-ring:
  given: {target: {op: path, d: M9 0A9 9 0 0 1-9 0A9 9 0 0 1 9 0Z M5 0A5 5 0 0 0-5 0A5 5 0 0 0 5 0Z M3 0A3 3 0 0 1-3 0A3 3 0 0 1 3 0Z}}
  out: {op: medial_axis, in: target}
  want: {count: 2, length: 14 * pi}
  within: 0.002
