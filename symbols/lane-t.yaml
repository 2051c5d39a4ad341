title: Lane-use arrow, through
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, 0], [15, 0]], weight: 0.5}
  - {fill: [[20, 0], [14.3, 2.3], [14.3, -2.3]]}
