title: Crossbuck on post
shapes:
  - {circle: [0, 0], radius: 1.5, filled: true}
  - {line: [[1.5, -4.5], [6, 4.5]], weight: 0.45}
  - {line: [[1.5, 4.5], [6, -4.5]], weight: 0.45}
