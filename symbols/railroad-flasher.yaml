title: Railroad flashers
shapes:
  - {circle: [0, 0], radius: 2.3, filled: true}
  - {line: [[0, 0], [3.6, 0]], weight: 0.3}
  - {line: [[3.6, -5.2], [3.6, 5.2]], weight: 0.3}
  - {circle: [5.5, 3.2], radius: 1.8, weight: 0.25}
  - {circle: [5.5, -3.2], radius: 1.8, weight: 0.25}
