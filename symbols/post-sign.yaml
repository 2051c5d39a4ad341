title: Sign on post
anchors: {face: [2.6, 0]}
shapes:
  - {circle: [0, 0], radius: 1.4, weight: 0.3}
  - {box: [1.4, -4.5, 2.6, 4.5], filled: true}
