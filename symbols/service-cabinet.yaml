title: Service cabinet
shapes:
  - {box: [-4.5, -3.5, 4.5, 3.5], weight: 0.35}
  - {circle: [0, 0], radius: 1.9, filled: true}
