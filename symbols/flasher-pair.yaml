title: Flashers on a cantilever
shapes:
  - {circle: [2.1, 2.1], radius: 1.6, weight: 0.25}
  - {circle: [2.1, -2.1], radius: 1.6, weight: 0.25}
