# What version 0.1.0 gives for each named node. A measure may change only where a wrong result is corrected.
# Left out is what tells how a result was made, such as its number of pieces.

bisectors:
  files: [bisectors.png]
  nodes:
    shore: {type: curves, count: 1, length: 397.6828, bounds: [-10, 108.5539, 310, 178.2036], area: 0}
    island: {type: curves, count: 1, length: 166.218, bounds: [75.41992, 31.62975, 124, 84.37025], area: 1597.5}
    buoys: {type: curves, count: 2, length: 18.84956, bounds: [183.5, 33.5, 246.5, 101.5], area: 14.13717}
    between: {type: curves, count: 1, length: 379.0432, bounds: [0, 58.84153, 300, 138.8444], area: 0}
    sides: {type: map, vertices: 2, edges: 3, faces: 2, components: 1, length: 1379.043, area: 60000, filled: 0}
    shore_ripples: {type: curves, count: 22, length: 24378.14, bounds: [-120, -1.444117, 420, 288.2056], area: 1271225}
    island_ripples: {type: curves, count: 39, length: 18482.46, bounds: [-34.58081, -78.36949, 356.5, 211.5], area: 901893}
    land: {type: map, vertices: 94, edges: 141, faces: 48, components: 1, length: 6407.122, area: 29177.9, filled: 0}
    sea: {type: map, vertices: 81, edges: 112, faces: 51, components: 20, length: 6808.599, area: 30822.14, filled: 0}

cookie-cutter:
  files: [cookie-cutter.png]
  nodes:
    waves: {type: curves, count: 30, length: 4333.041, bounds: [-5, -19, 125, 139], area: 0}
    sheet: {type: curves, count: 1, length: 466.2655, bounds: [0, 0, 120, 120], area: 14345.06}
    map: {type: map, vertices: 156, edges: 288, faces: 133, components: 1, length: 3653.984, area: 14345.05, filled: 0}
    dough: {type: map, vertices: 156, edges: 288, faces: 133, components: 1, length: 3653.984, area: 14345.05, filled: 133}
    cutter: {type: curves, count: 2, length: 613.3034, bounds: [12.69165, 16.64844, 109.8352, 103.6284], area: 3837.355}
    rest: {type: map, vertices: 213, edges: 360, faces: 149, components: 2, length: 3410.826, area: 14345.05, filled: 148}
    cookie: {type: map, vertices: 111, edges: 180, faces: 70, components: 1, length: 1469.763, area: 4623.836, filled: 69}

distance-field:
  files: [distance-field.png]
  nodes:
    letter: {type: curves, count: 2, length: 441.502, bounds: [-30.85938, -53.32031, 32.61719, 22.2168], area: 2643.139}
    field: {type: field, width: 1000, height: 1000, min: -9.625384, max: 50.51027}
    ridge: {type: curves, count: 10, length: 249.8327, bounds: [-25.97656, -51.9043, 32.61719, 19.44692], area: 0}

four-lines:
  files: [four-lines.png]
  nodes:
    lines: {type: curves, count: 4, length: 460, bounds: [0, 0, 130, 100], area: 0}
    inked: {type: curves, count: 4, length: 460, bounds: [0, 0, 130, 100], area: 0}
    map: {type: map, vertices: 12, edges: 12, faces: 1, components: 1, length: 460, area: 3700, filled: 0}
    painted: {type: map, vertices: 12, edges: 12, faces: 1, components: 1, length: 460, area: 3700, filled: 1}
    cleaned: {type: map, vertices: 4, edges: 4, faces: 1, components: 1, length: 248, area: 3700, filled: 1}

hatched-plot:
  files: [hatched-plot.png, hatched-plot.svg]
  nodes:
    frame: {type: curves, count: 1, length: 620, bounds: [12, 12, 198, 136], area: 23064}
    glow: {type: curves, count: 20, length: 1583.363, bounds: [112, 26, 160, 74], area: 12983.57}
    hills: {type: curves, count: 848, length: 34205.33, bounds: [12, 48.47336, 198, 136], area: 41806.28}
    sky: {type: curves, count: 41, length: 7626, bounds: [12, 13.5, 198, 133.5], area: 0}
    plot: {type: curves, count: 806, length: 19029.26, bounds: [12, 12, 198, 136], area: 922.8743}

laser-gear:
  files: [laser-gear.dxf, laser-gear.svg, laser-gear.png]
  nodes:
    flanks: {type: curves, count: 2, length: 14.84344, bounds: [44.95971, -3.624397, 51.98031, 3.624397], area: 0}
    closers: {type: curves, count: 1, length: 90.21049, bounds: [0, -3.620498, 44.95971, 3.620498], area: 0}
    tips: {type: curves, count: 1, length: 326.7256, bounds: [-52, -52, 52, 52], area: 8494.867}
    tooth: {type: curves, count: 1, length: 107.9161, bounds: [0, -3.624397, 52, 3.624397], area: 202.442}
    blank: {type: curves, count: 25, length: 2860.164, bounds: [-52, -52, 52, 52], area: 10667.41}
    sectors: {type: curves, count: 6, length: 525.5327, bounds: [-35.91309, -36, 35.91309, 36], area: 2849.026}
    windows: {type: curves, count: 6, length: 497.4513, bounds: [-35.53844, -36, 35.53844, 36], area: 2806.598}
    bore: {type: curves, count: 2, length: 53.69911, bounds: [-6, -7.8, 6, 6], area: 129.0973}
    part: {type: curves, count: 8, length: 1169.672, bounds: [-52, -52, 52, 52], area: 4174.265}
    beam: {type: curves, count: 8, length: 1163.762, bounds: [-52.1, -52.1, 52.1, 52.1], area: 4290.937}

monogram:
  files: [monogram.png, monogram.svg]
  nodes:
    s: {type: curves, count: 1, length: 539.4901, bounds: [-30.21484, -53.99904, 30.21484, 53.99904], area: 3123.844}
    o: {type: curves, count: 2, length: 543.8926, bounds: [-60.00011, -36.99996, 60, 36.99984], area: 3263.356}
    map: {type: map, vertices: 16, edges: 32, faces: 17, components: 1, length: 1083.379, area: 8471.99, filled: 0}
    laced: {type: map, vertices: 16, edges: 24, faces: 9, components: 1, length: 972.3053, area: 8471.99, filled: 0}
    gold: {type: map, vertices: 16, edges: 24, faces: 9, components: 1, length: 972.3053, area: 8471.99, filled: 3}
    both: {type: map, vertices: 16, edges: 24, faces: 9, components: 1, length: 972.3053, area: 8471.99, filled: 5}
    shadow: {type: curves, count: 3, length: 1083.383, bounds: [-57.50011, -50.99904, 62.5, 56.99904], area: 6387.2}
    seal: {type: curves, count: 36, length: 1809.557, bounds: [-82, -82, 82, 82], area: 7238.229}

offsets:
  files: [offsets.png]
  nodes:
    limacon: {type: curves, count: 1, length: 460.2622, bounds: [-3.214286, -57.60807, 100, 57.60807], area: 10524.34}
    coarse: {type: boxes}
    medium: {type: boxes}
    fine: {type: boxes}
    curves: {type: curves, count: 11, length: 3563.483, bounds: [-37.21454, -91.60773, 134, 91.60825], area: 78872.35}
    inked: {type: curves, count: 1, length: 460.2622, bounds: [-3.214286, -57.60807, 100, 57.60807], area: 10524.34}
    bands: {type: curves, count: 11, length: 3563.483, bounds: [-37.21454, -91.60773, 134, 91.60825], area: 78872.35}

rose-window:
  files: [rose-window.png, rose-window.svg]
  nodes:
    rosette: {type: curves, count: 6, length: 387.5556, bounds: [-20.56046, -19.18317, 20.56046, 19.18317], area: 1992.081}
    bay: {type: curves, count: 8, length: 701.7149, bounds: [0, -29.43954, 100, 29.43954], area: 6042.91}
    bays: {type: curves, count: 96, length: 8420.579, bounds: [-100, -100, 100, 100], area: 72514.92}
    rings: {type: curves, count: 3, length: 1651.718, bounds: [-104, -104, 104, 104], area: 76286.49}
    map: {type: map, vertices: 302, edges: 697, faces: 397, components: 2, length: 10072.3, area: 33979.47, filled: 0}
    stone: {type: map, vertices: 302, edges: 697, faces: 397, components: 2, length: 10072.3, area: 33979.47, filled: 397}
    spots: {type: points, count: 12}
    outer: {type: map, vertices: 302, edges: 697, faces: 397, components: 2, length: 10072.3, area: 33979.47, filled: 397}
    cool: {type: map, vertices: 302, edges: 697, faces: 397, components: 2, length: 10072.3, area: 33979.47, filled: 397}
    warm: {type: map, vertices: 302, edges: 697, faces: 397, components: 2, length: 10072.3, area: 33979.47, filled: 397}

sketch:
  files: [sketch.png, sketch.pdf]
  nodes:
    art: {type: curves, count: 30, length: 3246.852, bounds: [7, 7, 293, 213], area: 0}
    map: {type: map, vertices: 97, edges: 106, faces: 17, components: 8, length: 3333.949, area: 55141.13, filled: 0}
    sky: {type: map, vertices: 97, edges: 106, faces: 17, components: 8, length: 3333.949, area: 55141.13, filled: 2}
    sun: {type: map, vertices: 97, edges: 106, faces: 17, components: 8, length: 3333.949, area: 55141.13, filled: 3}
    hills: {type: map, vertices: 97, edges: 106, faces: 17, components: 8, length: 3333.949, area: 55141.13, filled: 4}
    sea: {type: map, vertices: 97, edges: 106, faces: 17, components: 8, length: 3333.949, area: 55141.13, filled: 10}
    canvas: {type: map, vertices: 97, edges: 106, faces: 17, components: 8, length: 3333.949, area: 55141.13, filled: 15}
    paint: {type: map, vertices: 97, edges: 106, faces: 17, components: 8, length: 3333.949, area: 55141.13, filled: 17}

snapped-letters:
  files: [snapped-letters.png]
  nodes:
    letters: {type: curves, count: 6, length: 350.0144, bounds: [3.816113, 3.129688, 65.696, 24.98418], area: 463.9882}
    rounded: {type: curves, count: 116, length: 354.0823, bounds: [4, 3, 66, 25], area: 0}
    map: {type: map, vertices: 115, edges: 116, faces: 6, components: 5, length: 354.0812, area: 510.3304, filled: 0}
    painted: {type: map, vertices: 115, edges: 116, faces: 6, components: 5, length: 354.0812, area: 510.3304, filled: 4}
    ends: {type: points, count: 115}
    pixels: {type: curves, count: 140, length: 7000, bounds: [-1, -1, 70, 68.5], area: 0}

strip-trees:
  files: [strip-trees.png]
  nodes:
    spiral: {type: curves, count: 1, length: 609.8683, bounds: [-54.97787, -43.26902, 47.19003, 51.11196], area: 0}
    butterfly: {type: curves, count: 1, length: 676.5329, bounds: [80.00876, -46.4617, 190.2199, 47.34176], area: 0}
    coarse: {type: strips, length: 1285.945}
    medium: {type: strips, length: 1285.945}
    fine: {type: strips, length: 1285.945}

tangent-circles:
  files: [tangent-circles.png]
  nodes:
    great: {type: curves, count: 2, length: 1005.31, bounds: [-100, 0, 100, 200], area: 42725.66}
    chain: {type: curves, count: 99, length: 3000.485, bounds: [-96.77419, 1.732435, 96.77419, 200], area: 25648.83}
    pupil: {type: curves, count: 2, length: 420.9734, bounds: [-43, 17, 43, 103], area: 7618.362}
    map: {type: map, vertices: 167, edges: 266, faces: 168, components: 69, length: 4426.768, area: 31415.93, filled: 0}
    horns: {type: map, vertices: 167, edges: 266, faces: 168, components: 69, length: 4426.768, area: 31415.93, filled: 168}
    rings: {type: map, vertices: 167, edges: 266, faces: 168, components: 69, length: 4426.768, area: 31415.93, filled: 168}
    discs: {type: map, vertices: 167, edges: 266, faces: 168, components: 69, length: 4426.768, area: 31415.93, filled: 168}

venn:
  files: [venn.png, venn.pdf, venn.svg]
  nodes:
    rings: {type: curves, count: 3, length: 753.9822, bounds: [-60.78461, -64, 60.78461, 52], area: 15079.64}
    map: {type: map, vertices: 6, edges: 12, faces: 7, components: 1, length: 753.9804, area: 10528.45, filled: 0}
    paint: {type: map, vertices: 6, edges: 12, faces: 7, components: 1, length: 753.9804, area: 10528.45, filled: 7}

wickerwork:
  files: [wickerwork.png]
  nodes:
    canes: {type: curves, count: 10, length: 10170, bounds: [-250, -112.25, 250, 112.25], area: 42500}
    overs: {type: curves, count: 100, length: 1190, bounds: [-193.0115, -108, 193.0115, 108], area: 0}
    all_canes: {type: curves, count: 30, length: 30510, bounds: [-250, -272.6314, 250, 272.6314], area: 127500}
    all_overs: {type: curves, count: 300, length: 3570, bounds: [-193.0115, -221.1529, 193.0115, 221.1529], area: 0}
    woven: {type: map, vertices: 1200, edges: 1800, faces: 601, components: 1, length: 25010.74, area: 131025.2, filled: 0}
    first: {type: map, vertices: 1200, edges: 1800, faces: 601, components: 1, length: 25010.74, area: 131025.2, filled: 80}
    second: {type: map, vertices: 1200, edges: 1800, faces: 601, components: 1, length: 25010.74, area: 131025.2, filled: 160}
    third: {type: map, vertices: 1200, edges: 1800, faces: 601, components: 1, length: 25010.74, area: 131025.2, filled: 240}
    seat: {type: curves, count: 1, length: 628.3185, bounds: [-100, -100, 100, 100], area: 31415.93}
