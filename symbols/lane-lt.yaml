title: Lane-use arrow, left and through
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, -2.5], [15, -2.5]], weight: 0.45}
  - {fill: [[20, -2.5], [14.5, -0.4], [14.5, -4.6]]}
  - {arc: [7, 0.5], radius: 3, from: -90, to: 0, weight: 0.45}
  - {fill: [[10, 4.9], [8, 0.2], [12, 0.2]]}
