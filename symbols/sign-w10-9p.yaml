title: "W10-9P: No train horn plaque, 30 × 24 in"
shapes:
  - {box: [-18.75, -15, 18.75, 15], corner: 2.6, weight: 0.13}
  - {box: [-17.55, -13.8, 17.55, 13.8], corner: 1.6, weight: 0.3}
  - {text: "NO", at: [0, 5.75], size: 7, align: center, bold: true}
  - {text: "TRAIN", at: [0, -2.45], size: 7, align: center, bold: true}
  - {text: "HORN", at: [0, -10.65], size: 7, align: center, bold: true}
