title: Lane-use arrow, left
anchors: {tail: [0, 0]}
shapes:
  - {line: [[0, -3], [12.5, -3]], weight: 0.5}
  - {arc: [12.5, 2], radius: 5, from: -90, to: 0, weight: 0.5}
  - {fill: [[17.5, 6.2], [15.3, 1.4], [19.7, 1.4]]}
