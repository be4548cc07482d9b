# Overlaps and near misses that are exact in the user's decimals, and not in doubles.

snapped-segments-overlap:
  given:
    lines: {op: path, d: "M0.7 1.1L7.7 12.1 M2.8 4.4L11.2 17.6"}
  out: {op: snap_round, in: lines, grid: unit}
  want: {count: 3}

snapped-segment-within-another:
  given:
    lines: {op: path, d: "M1.3 0.9L16.9 11.7 M11.7 8.1L3.9 2.7"}
  out: {op: snap_round, in: lines, grid: unit}
  want: {count: 3}

ends-pass-each-other:
  given:
    sketch: {op: path, d: "M0 0L6.08 0 M5.93 -0.03L15 -0.03L15 8L0 8L0 0"}
  out: {op: insert, in: sketch, gap: 0.25 * unit}
  want: {faces: 1}

ends-pass-each-other-in-short-steps:
  given:
    sketch: {op: path, d: "M0 0H5.98H6.03H6.08 M5.93 0.03H5.97H6.01H15V8H0V0"}
  out: {op: insert, in: sketch, gap: 0.25 * unit}
  want: {faces: 1}

an-opening-of-just-the-gap:
  given:
    sketch: {op: path, d: "M4.1 0H9V9H0V0H3.4"}
  out: {op: insert, in: sketch, gap: 0.7 * unit}
  want: {faces: 1}

a-wider-opening-stays:
  given:
    sketch: {op: path, d: "M4.1 0H9V9H0V0H3.4"}
  out: {op: insert, in: sketch, gap: 0.69 * unit}
  want: {faces: 0}

hatch-leaves-out-rows-along-edges:
  given:
    plate: {op: rect, at: [0, 0.1], size: [3, 0.8]}
  out: {op: hatch, in: plate, spacing: 0.2 * unit, angle: turn}
  want: {count: 3, length: 9}

hatch-keeps-the-inner-part-of-such-a-row:
  given:
    step: {op: path, d: "M0 0.1H4V0.3H1V0.7H0Z"}
  out: {op: hatch, in: step, spacing: 0.2 * unit, angle: turn}
  want: {count: 2, length: 2}

hatch-runs-past-the-tip-of-a-hole:
  given:
    plate: {op: path, d: "M0 0H4V0.4H0Z M2 0.1L1 0.2H3Z"}
  out: {op: hatch, in: plate, spacing: 0.2 * unit, angle: turn}
  want: {count: 2, length: 8}

a-slip-in-the-spacing:
  given:
    plate: {op: rect, at: [0, 0], size: [30, 30]}
  out: {op: hatch, in: plate, spacing: 0.000002 * unit}
  fails: use a larger spacing
