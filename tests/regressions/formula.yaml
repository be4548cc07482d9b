# Continuous, but steeper than doubles can follow
a-superellipse-is-one-loop:
  given:
    loop:
      op: formula
      x: "if(cos(t) < 0, -3, 3) * abs(cos(t))^(1/2)"
      y: "if(sin(t) < 0, -2, 2) * abs(sin(t))^(1/2)"
      t: [0, tau]
  out: {op: boolean, mode: union, in: loop, tolerance: 1.0e-5 * unit}
  want: {count: 1, area: 6 * 3.708149355, bounds: [-3, -2, 3, 2]}  # 4 Γ(5/4)² / Γ(3/2)
  within: 1.0e-4
a-cusp-reaches-its-tip:
  given:
    cusp: {op: formula, x: t, y: abs(t - 0.3)^0.1, t: [-1, 1]}
    below: [[0.3, -1]]
  out: {op: measure, in: cusp, at: below}
  want: {points.0.distance: 1, points.0.nearest: [0.3, 0]}
a-triangle-wave-meets-a-level-line:
  given:
    wave: {op: formula, x: t, y: acos(cos(t)), t: [-7, 7]}
    level: {op: segment, from: [-8, 1], to: [8, 1]}
  out: {op: intersect, in: wave, with: level}
  want: {count: 4}
  except: {doubled: each copy has its own crossings}

# Even samples all fall on the centre
a-rose-of-128-petals-is-a-region:
  given:
    rose: {op: formula, x: sin(64 * t) * cos(t), y: sin(64 * t) * sin(t), t: [0, tau]}
  out: {op: merge, in: rose}
  want: {paths.0.closed: true, area: pi / 2}
  except: {doubled: the areas add up}
