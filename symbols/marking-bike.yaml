# Ten points across its lane, for riders heading along +x.
title: Bike lane
shapes:
  - {circle: [-6, 2.6], radius: 1.9, weight: 0.18}
  - {circle: [-6, -2.6], radius: 1.9, weight: 0.18}
  - {line: [[-6, 2.6], [-2.9, 1.2], [-2.9, -1.7], [-6, 0.1], [-6, 2.6]], weight: 0.18}
  - {line: [[-6, 0.1], [-1.9, 1.5], [-1.9, 2.3], [-1.9, 0.7]], weight: 0.18}
  - {line: [[-6, -2.6], [-1.6, -1.3], [-1.6, -2.5]], weight: 0.18}
  - {line: [[1.5, 0], [6, 0]], weight: 0.25}
  - {fill: [[9, 0], [5.4, 1.5], [5.4, -1.5]]}
