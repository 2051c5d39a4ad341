title: "W10-11a: Storage length, 30 × 36 in"
shapes:
  - {box: [-22, -26.4, 22, 26.4], corner: 2.6, weight: 0.13}
  - {box: [-20.8, -25.2, 20.8, 25.2], corner: 1.6, weight: 0.3}
  - {text: "50 FEET", at: [0, 15.55], size: 7, align: center, bold: true, tag: STORAGE}
  - {text: "BETWEEN", at: [0, 6.55], size: 7, align: center, bold: true}
  - {text: "TRACKS", at: [0, -2.45], size: 7, align: center, bold: true}
  - {text: "AND", at: [0, -11.45], size: 7, align: center, bold: true}
  - {text: "HIGHWAY", at: [0, -20.45], size: 7, align: center, bold: true}
