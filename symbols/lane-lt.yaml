title: Lane-use arrow, left and through
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, -3], [15, -3]], weight: 0.5}
  - {fill: [[20, -3], [14.3, -0.7], [14.3, -5.3]]}
  - {arc: [4.5, 2], radius: 5, from: -90, to: 0, weight: 0.5}
  - {fill: [[9.5, 6.2], [7.3, 1.4], [11.7, 1.4]]}
