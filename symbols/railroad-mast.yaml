title: Gate or cantilever mast
shapes:
  - {circle: [0, 0], radius: 2.3, filled: true}
