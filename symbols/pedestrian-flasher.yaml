title: Pedestrian flashers
shapes:
  - {circle: [0, 0], radius: 1.7, weight: 0.35}
  - {line: [[1.7, -3.8], [1.7, 3.8]], weight: 0.3}
  - {circle: [3.2, 2.3], radius: 1.4, filled: true}
  - {circle: [3.2, -2.3], radius: 1.4, filled: true}
