title: "I13-1: Emergency notification, 12 × 9 in"
shapes:
  - {box: [-26, -19.5, 26, 19.5], corner: 2.6, weight: 0.13}
  - {box: [-24.8, -18.3, 24.8, 18.3], corner: 1.6, weight: 0.3}
  - {text: "REPORT", at: [0, 10.15], size: 7, align: center, bold: true}
  - {text: "EMERGENCY", at: [0, 1.75], size: 7, align: center, bold: true}
  - {text: "PHONE NO.", at: [0, -6.65], size: 7, align: center, bold: true}
  - {text: "X-ING NO.", at: [0, -15.05], size: 7, align: center, bold: true}
