title: Sign on mast arm
anchors: {face: [4.6, 0]}
shapes:
  - {line: [[0, 0], [3, 0]], weight: 0.3}
  - {box: [3, -3.2, 4.6, 3.2], filled: true}
