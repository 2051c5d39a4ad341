title: Signal pole
shapes:
  - {circle: [0, 0], radius: 3, filled: true}
