# Offsets that touch
discs-that-touch:
  given: {dots: [[0, 0], [6, 0], [6, 6], [0, 6]]}
  out: {op: offset, in: dots, distance: 3 * unit}
  want: {count: 4, pieces: 4, area: 36 * pi, bounds: [-3, -3, 9, 9]}
bands-that-abut:
  given: {lines: {op: path, d: M0 0H30 M0 4H30}}
  out: {op: offset, in: lines, distance: 2 * unit}
  want: {count: 1, pieces: 6, area: 240 + 8 * pi, length: 60 + 8 * pi}
bands-a-hair-apart:
  given: {lines: {op: path, d: M0 0H30 M0 4.003H30}}
  tolerance: 0.01
  out: {op: offset, in: lines, distance: 2 * unit}
  want: {count: 2, area: 240 + 8 * pi}
rings-that-abut:
  given: {rings: [{op: circle, center: [0, 0], radius: 3}, {op: circle, center: [0, 0], radius: 5}]}
  out: {op: offset, in: rings, distance: unit}
  want: {count: 2, pieces: 2, area: 32 * pi}
a-hole-grows-to-the-outline:
  given: {plate: {op: path, d: M9 0A9 9 0 0 1-9 0A9 9 0 0 1 9 0Z M7 0A3 3 0 0 0 1 0A3 3 0 0 0 7 0Z}}
  out: {op: offset, in: plate, distance: -unit, solid: true}
  want: {area: 48 * pi, length: 24 * pi}
  within: 0.001
a-ring-shrinks-to-nothing:
  given: {ring: {op: path, d: M9 0A9 9 0 0 1-9 0A9 9 0 0 1 9 0Z M5 0A5 5 0 0 0-5 0A5 5 0 0 0 5 0Z}}
  out: {op: offset, in: ring, distance: -2 * unit, solid: true}
  want: {count: 0}

# Tips and shapes that are thinner than the tolerance
a-tangent-tip:
  given: {horn: {op: path, d: M0 0Q20 0 40 9V0Z}}
  out: {op: offset, in: horn, distance: 2 * unit, solid: true}
  want: {count: 1, bounds: [-2, -2, 42, 11]}
  within: 0.0004
a-tangent-tip-mitered:
  given: {horn: {op: path, d: M0 0Q20 0 40 9V0Z}}
  out: {op: offset, in: horn, distance: 2 * unit, solid: true, join: miter}
  want: {count: 1, bounds: [0, -2, 42, ~]}
  within: 0.0004
a-tangent-crack:
  given: {block: {op: path, d: M0 0Q20 0 40 9V20H-20V-20H40V0Z}, tip: [[0, 0]]}
  nodes:
    gap: {op: measure, in: out, at: tip}
  out: {op: offset, in: block, distance: -2 * unit, solid: true}
  want: {count: 1, gap.points.0.distance: 2}
  within: 0.0006
a-sliver:
  given: {sliver: {op: rect, at: [0, 0], size: [50, 0.0001]}}
  tolerance: 0.01
  out: {op: offset, in: sliver, distance: unit, solid: true}
  want: {count: 1, area: 100 + pi}
  within: 0.01
a-spike-of-no-width-is-none:
  given: {flag: {op: path, d: M0 0H10V5H20H10V10H0Z}}
  out: {op: offset, in: flag, distance: unit, solid: true}
  want: {count: 1, area: 140 + pi}
  within: 0.001
shapes-that-abut-shrink-as-one:
  given: {tiles: [{op: rect, at: [0, 0], size: [10, 10]}, {op: rect, at: [10.00001, 0], size: [10, 10]}]}
  tolerance: 0.01
  out: {op: offset, in: tiles, distance: -unit, solid: true}
  want: {count: 1, area: 144}
  within: 0.01

# Miters
a-mitered-ell-has-six-sides:
  given: {ell: {op: path, d: M0 0H9V3H3V9H0Z}}
  out: {op: offset, in: ell, distance: unit, solid: true, join: miter}
  want: {count: 1, pieces: 6, area: 85}
a-slot-closes-without-a-slit:
  given: {fork: {op: path, d: M0 0H10V10H6V3H4V10H0Z}}
  out: {op: offset, in: fork, distance: unit, solid: true, join: miter}
  want: {count: 1, pieces: 4, length: 48}
a-crescent-mitered:
  given: {moon: {op: path, d: M9 0A9 9 0 0 1-9 0A9 9 0 0 1 9 0Z M9 0A6 6 0 0 0-3 0A6 6 0 0 0 9 0Z}}
  out: {op: offset, in: moon, distance: unit, solid: true, join: miter}
  want: {count: 2, length: 30 * pi}
  within: 0.01
a-cut-crescent-bevelled:
  given:
    disc: {op: circle, center: [0, 0], radius: 9}
    bite: {op: circle, center: [3, 0], radius: 6}
  out: {op: offset, in: {op: boolean, mode: difference, in: disc, with: bite}, distance: unit, solid: true, join: bevel}
  want: {count: 2, length: 30 * pi}
  within: 0.01
