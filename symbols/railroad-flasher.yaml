title: Railroad flashers
shapes:
  - {circle: [0, 0], radius: 2.3, filled: true}
  - {line: [[2.6, -5.2], [2.6, 5.2]], weight: 0.3}
  - {circle: [4.4, 3.4], radius: 1.7, weight: 0.25}
  - {circle: [4.4, -3.4], radius: 1.7, weight: 0.25}
