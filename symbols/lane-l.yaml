title: Lane-use arrow, left
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, -3.5], [12, -3.5]], weight: 0.45}
  - {arc: [12, 0.5], radius: 4, from: -90, to: 0, weight: 0.45}
  - {fill: [[16, 4.9], [14, 0.2], [18, 0.2]]}
