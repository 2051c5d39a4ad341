title: "R15-1: Crossbuck, 48 × 9 in"
shapes:
  - {line: [[-17.24, -25.19], [25.19, 17.24], [17.24, 25.19], [-25.19, -17.24]], closed: true, weight: 0.3}
  - {line: [[0, 7.95], [-17.24, 25.19], [-25.19, 17.24], [-7.95, 0]], weight: 0.3}
  - {line: [[7.95, 0], [25.19, -17.24], [17.24, -25.19], [0, -7.95]], weight: 0.3}
  - {text: "CROSSING", at: [1.7, -1.7], size: 7, align: center, bold: true, angle: 45}
  - {text: "RAIL", at: [-14.29, 10.88], size: 7, align: center, bold: true, angle: -45}
  - {text: "ROAD", at: [10.88, -14.29], size: 7, align: center, bold: true, angle: -45}
