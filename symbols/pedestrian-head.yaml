title: Pedestrian signal head
shapes:
  - {box: [-1.7, -1.7, 1.7, 1.7], weight: 0.25}
  - {fill: [[4.6, 0], [1.7, 1.7], [1.7, -1.7]]}
