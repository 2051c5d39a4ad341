title: "W10-1: Grade crossing ahead, 36 in across"
shapes:
  - {circle: [0, 0], radius: 17, weight: 0.13}
  - {circle: [0, 0], radius: 15.6, weight: 0.35}
  - {fill: [[9.92, 12.04], [11.03, 11.03], [12.04, 9.92], [-9.92, -12.04], [-11.03, -11.03], [-12.04, -9.92]]}
  - {fill: [[12.04, -9.92], [11.03, -11.03], [9.92, -12.04], [-12.04, 9.92], [-11.03, 11.03], [-9.92, 12.04]]}
  - {text: "R", at: [-10.2, -3.1], size: 9, align: center, bold: true}
  - {text: "R", at: [10.2, -3.1], size: 9, align: center, bold: true}
