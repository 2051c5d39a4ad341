title: Lane-use arrow, left and right
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, 0], [13.9, 0]], weight: 0.5}
  - {arc: [13.9, 3.6], radius: 3.6, from: -90, to: 0, weight: 0.5}
  - {fill: [[17.5, 7.8], [15.3, 3], [19.7, 3]]}
  - {arc: [13.9, -3.6], radius: 3.6, from: 90, to: 0, weight: 0.5}
  - {fill: [[17.5, -7.8], [15.3, -3], [19.7, -3]]}
