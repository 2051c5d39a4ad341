title: Lane-use arrow, left and right
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, 0], [12, 0]], weight: 0.45}
  - {arc: [12, 3], radius: 3, from: -90, to: 0, weight: 0.45}
  - {fill: [[15, 7.4], [13, 2.7], [17, 2.7]]}
  - {arc: [12, -3], radius: 3, from: 90, to: 0, weight: 0.45}
  - {fill: [[15, -7.4], [13, -2.7], [17, -2.7]]}
