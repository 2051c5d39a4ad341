title: Lane-use arrow, through
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, 0], [15, 0]], weight: 0.45}
  - {fill: [[20, 0], [14.5, 2.1], [14.5, -2.1]]}
