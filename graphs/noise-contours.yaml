# An island of noise for a pen plotter, on A5: the sea's contours for one pen, and the land's for another.
params: {place: [4, 7]}
functions:
  hills(p): noise(place.x + p.x / 46, place.y + p.y / 46) + 0.3 * noise(p.x / 19, p.y / 19)
nodes:
  lines:
    op: repeat
    for: {k: {from: -10, to: 11, count: 22}}
    each:
      op: style
      in: {op: contour, of: hills(p) + 0.8 - (p.x / 72)^2 - (p.y / 50)^2, box: [-93, -62, 93, 62], levels: k / 10, tolerance: 0.01}
      stroke: if(k < 0, '#2f9c95', '#7d4a23')
      stroke_width: if(k % 5 == 0, 0.5, 0.2)
  page:
    op: render
    in: [lines, {op: style, in: {op: rect, at: [-93, -62], size: [186, 124]}, stroke: "#7d4a23", stroke_width: 0.5}]
    file: [noise-contours.png, noise-contours.svg]
    view: [-105, -74, 105, 74]
    width: 210mm
    dpi: 160
    background: "#faf3e3"
