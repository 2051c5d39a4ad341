title: Lane-use arrow, left, through and right
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, 0], [15, 0]], weight: 0.5}
  - {fill: [[20, 0], [14.3, 2.3], [14.3, -2.3]]}
  - {arc: [5.9, 3.6], radius: 3.6, from: -90, to: 0, weight: 0.5}
  - {fill: [[9.5, 7.8], [7.3, 3], [11.7, 3]]}
  - {arc: [5.9, -3.6], radius: 3.6, from: 90, to: 0, weight: 0.5}
  - {fill: [[9.5, -7.8], [7.3, -3], [11.7, -3]]}
