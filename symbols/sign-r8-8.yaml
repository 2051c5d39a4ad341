title: "R8-8: Do not stop on tracks, 24 × 30 in"
shapes:
  - {box: [-18.5, -23.12, 18.5, 23.12], corner: 2.6, weight: 0.13}
  - {box: [-17.3, -21.93, 17.3, 21.93], corner: 1.6, weight: 0.3}
  - {text: "DO NOT", at: [0, 11.69], size: 7, align: center, bold: true}
  - {text: "STOP", at: [0, 2.29], size: 7, align: center, bold: true}
  - {text: "ON", at: [0, -7.11], size: 7, align: center, bold: true}
  - {text: "TRACKS", at: [0, -16.51], size: 7, align: center, bold: true}
