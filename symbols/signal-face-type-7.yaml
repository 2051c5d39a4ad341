title: Type 7 signal head, seen from the front (schematic)
shapes:
  - {box: [-9, -32, 9, 32], corner: 2, weight: 0.35}
  - {circle: [0, 23.25], radius: 6.6, weight: 0.25}
  - {circle: [0, 7.75], radius: 6.6, weight: 0.25}
  - {circle: [0, -7.75], radius: 6.6, weight: 0.25}
  - {circle: [0, -23.25], radius: 6.6, weight: 0.25}
  - {text: R, at: [0, 20.85], size: 7, align: center, bold: true}
  - {text: "Y", at: [0, 5.35], size: 7, align: center, bold: true}
  - {text: G, at: [0, -10.15], size: 7, align: center, bold: true}
  - {line: [[4.3, -23.25], [-1, -23.25]], weight: 0.5}
  - {fill: [[-4.8, -23.25], [-0.3, -20.4], [-0.3, -26.1]]}
