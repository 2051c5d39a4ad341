title: North arrow
anchors: {letter: [26, 0]}
shapes:
  - {fill: [[17, 0], [-17, 7.5], [-9, 0]]}
  - {line: [[17, 0], [-17, 7.5], [-9, 0], [-17, -7.5]], closed: true, weight: 0.25}
