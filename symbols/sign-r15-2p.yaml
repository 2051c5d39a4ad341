title: "R15-2P: Number of tracks, 27 × 18 in"
shapes:
  - {line: [[-18, -12], [18, -12], [18, 0], [6, 0], [6, 12], [-6, 12], [-6, 0], [-18, 0]], closed: true, weight: 0.3}
  - {text: "2", at: [0, 2.85], size: 8, align: center, bold: true, tag: TRACKS}
  - {text: "TRACKS", at: [0, -8.41], size: 7, align: center, bold: true}
