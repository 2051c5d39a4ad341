title: Lane-use arrow, left, through and right
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, 0], [15, 0]], weight: 0.45}
  - {fill: [[20, 0], [14.5, 2.1], [14.5, -2.1]]}
  - {arc: [7, 3], radius: 3, from: -90, to: 0, weight: 0.45}
  - {fill: [[10, 7.4], [8, 2.7], [12, 2.7]]}
  - {arc: [7, -3], radius: 3, from: 90, to: 0, weight: 0.45}
  - {fill: [[10, -7.4], [8, -2.7], [12, -2.7]]}
