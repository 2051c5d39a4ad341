title: "R10-6: Stop here on red, 24 × 36 in"
shapes:
  - {box: [-19.5, -29.25, 19.5, 29.25], corner: 2.6, weight: 0.13}
  - {box: [-18.3, -28.05, 18.3, 28.05], corner: 1.6, weight: 0.3}
  - {text: "STOP", at: [0, 16.06], size: 10, align: center, bold: true}
  - {text: "HERE ON", at: [0, 6.59], size: 7, align: center, bold: true}
  - {text: "RED", at: [0, -4.94], size: 10, align: center, bold: true}
  - {fill: [[6.89, -8.21], [9.11, -10.79], [-1.88, -20.28], [0.01, -22.47], [-9.05, -24.23], [-6, -15.51], [-4.1, -17.71]]}
