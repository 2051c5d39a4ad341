# For a city or county. Points, from the lower left corner.
size: [345, 170]
shapes:
  - {box: [0, 0, 345, 170], weight: 0.35}
  - {line: [[112, 0], [112, 170]]}
  - {line: [[0, 44], [345, 44]]}
  - {line: [[112, 132], [345, 132]]}
  - {line: [[168, 132], [168, 170]]}
  - {line: [[112, 80], [345, 80]]}
  - {line: [[112, 18], [345, 18]]}
  - {line: [[276, 0], [276, 18]]}
  - {circle: [56, 107], radius: 48, weight: 0.18, dashes: [3, 3]}
  - {text: "ENGINEER'S SEAL", at: [56, 104.5], align: center}
  - {text: AGENCY APPROVAL, at: [56, 35], align: center}
logo: {box: [115, 135, 165, 167], label: LOGO}
fields:
  - field: agency
    box: [172, 133, 341, 169]
    size: 10
    bold: true
    align: center
    blank: 'AGENCY: ____________________'
  - field: name
    box: [116, 81, 341, 131]
    size: 11
    bold: true
    align: center
    blank: 'PROJECT: ________________________'
    then:
      - {field: highway, size: 8}
      - {field: place, size: 8}
  - {field: designed_by, label: "DESIGNED BY:", box: [116, 67.5, 251, 78.5]}
  - {field: reviewed_by, label: "REVIEWED BY:", box: [116, 56.5, 251, 67.5]}
  - {field: drawn_by, label: "DRAWN BY:", box: [116, 45.5, 251, 56.5]}
  - {field: date, label: "DATE:", box: [254, 67.5, 343, 78.5]}
  - {field: milepoint, label: "MP:", box: [254, 56.5, 343, 67.5]}
  - {field: title, box: [116, 19, 341, 43], size: 13, bold: true, align: center}
  - {field: drawing_number, label: DRAWING NO., box: [116, 0.5, 274, 17.5]}
  - {field: sheet, box: [277, 0.5, 344, 17.5], align: center}
