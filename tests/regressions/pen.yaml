# A pen follows each line of the picture once, and no other.

a-filled-line-stays-open-but-hides:
  given:
    ground: {op: path, d: "M0 2H12"}
    roof: {op: style, in: {op: path, d: "M3 4L6 0L9 4"}, fill: white}
  out: {op: occlude, in: [ground, roof]}
  want: {length: 19}

buried-contours:
  given:
    cross: {op: style, in: {op: path, d: "M4 0h2v9h-2z M0 3h12v2h-12z"}, fill: navy, stroke: none}
  out: {op: occlude, in: cross}
  want: {count: 1, length: 42}

an-open-fill-has-its-whole-outline:
  given:
    wedge: {op: style, in: {op: path, d: "M0 0H4V3"}, fill: navy, stroke_width: 0}
  out: {op: occlude, in: wedge}
  want: {length: 12}

what-is-transparent-neither-shows-nor-hides:
  given:
    ground: {op: path, d: "M0 0H12"}
    ghost: {op: style, in: {op: circle, center: [6, 0], radius: 2}, fill: red, opacity: 0}
  out: {op: occlude, in: [ground, ghost]}
  want: {length: 12}

an-unpainted-mask-only-hides:
  given:
    ground: {op: path, d: "M0 0H12"}
    mask: {op: style, in: {op: circle, center: [6, 0], radius: 2}, stroke: none}
  out: {op: occlude, in: [ground, mask]}
  want: {count: 2, length: 8}

dots-beside-on-and-under-a-shape:
  given:
    dots: {op: style, in: {op: path, d: "M-3 1h0 M0 2h0 M2 2h0 M7 7h0.000001"}, cap: round}
    plate: {op: rect, at: [0, 0], size: [4, 4]}
  out: {op: occlude, in: [dots, plate]}
  want: {count: 4}

a-clipped-plate:
  files:
    plate.svg: >-
      <svg xmlns="http://www.w3.org/2000/svg"><clipPath id="c"><rect x="5" y="-1" width="9" height="12"/></clipPath>
      <path d="M0 0H10V10H0Z M4 4H8V6H4Z" fill-rule="evenodd" fill="gold" stroke="red" clip-path="url(#c)"/></svg>
  given:
    plate: {op: svg, file: plate.svg}
  nodes:
    area: {op: boolean, in: plate, mode: union}
    shrunk: {op: offset, in: plate, distance: -0.5 * unit, solid: true, join: miter}
  out: {op: occlude, in: plate}
  want: {length: 28, area.area: 44, shrunk.area: 27}

a-clipped-outline-is-a-region:
  files:
    ring.svg: >-
      <svg xmlns="http://www.w3.org/2000/svg"><clipPath id="c"><rect width="9" height="9"/></clipPath>
      <circle r="4" fill="none" stroke="red" clip-path="url(#c)"/></svg>
  given:
    ring: {op: svg, file: ring.svg}
  out: {op: boolean, in: ring, mode: union}
  want: {area: 4 * pi}

clipped-dots:
  files:
    dots.svg: >-
      <svg xmlns="http://www.w3.org/2000/svg"><clipPath id="c"><circle r="5"/></clipPath>
      <g clip-path="url(#c)" stroke="red" stroke-linecap="round"><path d="M1 1h0"/><path d="M2 1h0M4 4h0"/></g></svg>
  given:
    dots: {op: svg, file: dots.svg}
  out: {op: occlude, in: dots}
  want: {count: 2}
