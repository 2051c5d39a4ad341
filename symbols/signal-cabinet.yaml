title: Signal cabinet
shapes:
  - {box: [-7, -4.5, 7, 4.5], weight: 0.35}
  - {fill: [[-7, -4.5], [7, -4.5], [7, 4.5]]}
