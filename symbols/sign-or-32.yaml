# ODOT's Figure 16-10 was not available. This face joins the two federal signs, as 16.7.1 describes;
# its wording, layout and proportions are not ODOT's. Order the sign from ODOT's own detail.
title: "OR-32: Pushbutton with extra crossing time (schematic face), size per ODOT"
shapes:
  - {box: [-30, -45, 30, 45], corner: 2.6, weight: 0.13}
  - {box: [-28.8, -43.8, 28.8, 43.8], corner: 1.6, weight: 0.3}
  - {text: "PUSH BUTTON", at: [0, 33.59], size: 7, align: center, bold: true}
  - {line: [[-10.7, 24], [-11.3, 19]], weight: 0.8}
  - {line: [[-10.7, 23.6], [-13.6, 21.8], [-14.2, 19.2]], weight: 0.5}
  - {line: [[-10.7, 23.6], [-9, 21], [-7, 20]], weight: 0.5}
  - {line: [[-11.3, 19], [-9, 16], [-8.2, 12.5]], weight: 0.5}
  - {line: [[-11.3, 19], [-12.4, 15.6], [-14.8, 12.8]], weight: 0.5}
  - {circle: [-10.2, 27], radius: 1.5, filled: true}
  - {fill: [[0, 18.5], [0, 21.5], [9.99, 21.5], [9.99, 24.2], [17, 20], [9.99, 15.8], [9.99, 18.5]]}
  - {line: [[-28.8, 8], [28.8, 8]], weight: 0.3}
  - {text: "PUSH FOR", at: [0, -1.41], size: 7, align: center, bold: true}
  - {text: "2 SECONDS", at: [0, -10.41], size: 7, align: center, bold: true}
  - {text: "FOR EXTRA", at: [0, -19.41], size: 7, align: center, bold: true}
  - {text: "CROSSING", at: [0, -28.41], size: 7, align: center, bold: true}
  - {text: "TIME", at: [0, -37.41], size: 7, align: center, bold: true}
