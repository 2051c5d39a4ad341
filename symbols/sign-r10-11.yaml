title: "R10-11: No turn on red, 24 × 30 in"
shapes:
  - {box: [-16, -20, 16, 20], corner: 2.6, weight: 0.13}
  - {box: [-14.8, -18.8, 14.8, 18.8], corner: 1.6, weight: 0.3}
  - {text: "NO", at: [0, 9.72], size: 7.5, align: center, bold: true}
  - {text: "TURN", at: [0, 1.52], size: 7.5, align: center, bold: true}
  - {text: "ON", at: [0, -6.68], size: 7.5, align: center, bold: true}
  - {text: "RED", at: [0, -14.88], size: 7.5, align: center, bold: true}
