title: "R10-32P: Push button for extra crossing time, 9 × 12 in"
shapes:
  - {box: [-27, -36, 27, 36], corner: 2.6, weight: 0.13}
  - {box: [-25.8, -34.8, 25.8, 34.8], corner: 1.6, weight: 0.3}
  - {text: "PUSH", at: [0, 22.59], size: 7, align: center, bold: true}
  - {text: "BUTTON FOR", at: [0, 12.59], size: 7, align: center, bold: true}
  - {text: "2 SECONDS", at: [0, 2.59], size: 7, align: center, bold: true}
  - {text: "FOR EXTRA", at: [0, -7.41], size: 7, align: center, bold: true}
  - {text: "CROSSING", at: [0, -17.41], size: 7, align: center, bold: true}
  - {text: "TIME", at: [0, -27.41], size: 7, align: center, bold: true}
