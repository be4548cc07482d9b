# A badge: lettering on a ring, around a lighthouse at dusk. `--set name=...` letters it otherwise.
params: {name: NORTH CAPE LIGHT, motto: KEPT SINCE 1874, navy: "oklch(29% 0.07 258)", cream: "oklch(96% 0.03 88)", red: "oklch(56% 0.19 29)"}
nodes:
  ring: {op: circle, center: [0, 0], radius: 79}
  over:  {op: text, text: $name, along: ring, at: [0, -79], anchor: middle, baseline: middle, size: 18, letter_spacing: 0.1, font: DejaVu Serif Bold}
  under: {op: text, text: $motto, along: ring, at: [0, 79], anchor: middle, baseline: middle, size: 13, letter_spacing: 0.2, font: DejaVu Serif Bold, flip: true}
  stars:
    op: repeat
    for: {a: [17, 163]}
    each:
      op: transform
      translate: polar(79, a)
      rotate: a + 90
      in: {op: path, d: M0 -6L1.5 -1.5L6 0L1.5 1.5L0 6L-1.5 1.5L-6 0L-1.5 -1.5Z}
  rim:
    op: boolean
    mode: union
    in: [{op: circle, center: [0, 0], radius: 100}, {op: repeat, for: {i: 60}, each: {op: circle, center: polar(99, 6 * i), radius: 5.4}}]

  window: {op: circle, center: [0, 0], radius: 61}
  beams: {op: boolean, mode: intersection, in: window, with: {op: path, d: M0 -27L-70 -46V-12Z M0 -27L70 -46V-12Z}}
  tower: {op: path, d: M-7 -19H7L12 27H-12Z}
  bands: {op: boolean, mode: intersection, in: tower, with: {op: path, d: M-20 -7L20 -15V-6L-20 2Z M-20 12L20 4V13L-20 21Z}}
  iron:  {op: path, d: "M-10.5 -21.5h21l-2 3.5h-17Z M-8.5 -32L0 -40L8.5 -32Z M-0.6 -44h1.2v23h-1.2Z M-6 -33h1.2v12h-1.2Z M4.8 -33h1.2v12h-1.2Z M-2.5 27v-5a2.5 2.5 0 0 1 5 0v5Z"}
  rock:  {op: path, d: M-36 46L-27 32L-19 31L-15 26H14L19 32L28 34L37 46Z}
  sea:
    op: repeat
    for: {k: 4}
    each:
      op: style
      stroke: none
      fill: color-mix(in oklab, oklch(62% 0.1 215), ${navy} ${25 * k}%)
      in:
        op: boolean
        mode: intersection
        in: window
        with: {op: formula, x: "clamp(t, -70, 70)", y: "if(abs(t) > 70, abs(t) - 70, 0) + 36 + 6.5 * k + 1.8 * cos(t / 3.5 + pi * k)", t: [-110, 110]}
  page:
    op: render
    in:
      - {op: style, in: rim, fill: $red, stroke: none}
      - {op: style, in: {op: circle, center: [0, 0], radius: 96}, fill: $navy, stroke: $cream, stroke_width: 1.5}
      - {op: style, in: [over, under], fill: $cream}
      - {op: style, in: stars, fill: gold, stroke: none}
      - {op: style, in: window, stroke: none, fill: "linear-gradient(in oklch, oklch(38% 0.11 275), oklch(66% 0.16 20) 55%, oklch(88% 0.13 80) 80%)"}
      - {op: style, in: beams, stroke: none, fill: "radial-gradient(circle 58, lemonchiffon, rgb(255 230 140 / 15%))"}
      - {op: style, in: [tower, {op: rect, at: [-6, -32], size: [12, 11]}], fill: $cream, stroke: none}
      - {op: style, in: bands, fill: $red, stroke: none}
      - {op: style, in: [iron, rock], fill: $navy, stroke: none}
      - sea
      - {op: style, in: window, stroke: $cream, stroke_width: 2.5}
    file: [badge.png, badge.pdf]
    width: 90mm
    dpi: 300
    background: $cream
