title: Type 7 signal head
anchors: {face: [9.5, 0]}
shapes:
  - {line: [[0, 0], [2.5, 0]], weight: 0.3}
  - {fill: [[9.5, 0], [2.5, 3.3], [2.5, -3.3]], gray: 1}
  - {line: [[9.5, 0], [2.5, 3.3], [2.5, -3.3]], closed: true, weight: 0.35}
  - {circle: [4.8, 0], radius: 0.9, filled: true}
