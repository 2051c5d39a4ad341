title: Railroad cabinet
shapes:
  - {box: [-7, -5, 7, 5], weight: 0.35}
  - {line: [[-7, -5], [7, 5]], weight: 0.18}
  - {line: [[-7, 5], [7, -5]], weight: 0.18}
