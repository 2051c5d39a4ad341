title: Part-time restriction (PTR) sign
anchors: {face: [7, 0]}
shapes:
  - {line: [[0, 0], [2, 0]], weight: 0.3}
  - {box: [2, -3, 7, 3], filled: true, gray: 1}
  - {box: [2, -3, 7, 3], weight: 0.3}
  - {line: [[2, -3], [7, 3]], weight: 0.18}
  - {line: [[2, 3], [7, -3]], weight: 0.18}
