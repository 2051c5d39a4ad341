# The fields of Figure 16-5 in the ODOT Traffic Signal Design Manual. Points, from the lower left corner.
size: [345, 184]
# Printed only on a project that names no other agency or state.
owner: {state: OR, agency: Oregon Department of Transportation, unit: Traffic - Roadway Section}
shapes:
  - {box: [0, 0, 345, 184], weight: 0.35}
  - {line: [[112, 0], [112, 184]]}
  - {line: [[0, 52], [112, 52]]}
  - {line: [[112, 156], [345, 156]]}
  - {line: [[112, 128], [345, 128]]}
  - {line: [[112, 80], [345, 80]]}
  - {line: [[112, 44], [345, 44]]}
  - {line: [[112, 18], [345, 18]]}
  - {line: [[184, 0], [184, 18]]}
  - {line: [[288, 0], [288, 18]]}
  - {circle: [56, 118], radius: 48, weight: 0.18, dashes: [3, 3]}
  - {text: "ENGINEER'S SEAL", at: [56, 115.5], align: center}
  - {text: TRAFFIC SECTION, at: [56, 43], align: center}
  - {text: APPROVAL, at: [56, 35], align: center}
logo: {box: [116, 130, 341, 154], label: REGION OR CONSULTANT LOGO}
fields:
  - field: agency
    box: [116, 157, 341, 183]
    size: 9
    bold: true
    align: center
    blank: 'AGENCY: ______________________________'
    then:
      - {field: unit}
  - field: name
    box: [116, 82, 341, 126]
    size: 11
    bold: true
    align: center
    blank: 'PROJECT: ________________________'
    then:
      - {field: highway, size: 8, blank: 'HIGHWAY: ____________________'}
      - {field: county, size: 8, blank: 'COUNTY: ____________________'}
  - {field: designed_by, label: "DESIGNED BY:", box: [116, 67.5, 251, 78.5]}
  - {field: reviewed_by, label: "REVIEWED BY:", box: [116, 56.5, 251, 67.5]}
  - {field: drawn_by, label: "DRAWN BY:", box: [116, 45.5, 251, 56.5]}
  - {field: date, label: "DATE:", box: [254, 67.5, 343, 78.5]}
  - {field: fc, label: "FC:", box: [254, 56.5, 343, 67.5]}
  - {field: milepoint, label: "MP:", box: [254, 45.5, 343, 56.5]}
  - {field: title, box: [116, 19, 341, 43], size: 13, bold: true, align: center}
  - {field: tssu_number, label: TSSU NO., box: [115, 0.5, 183, 17.5]}
  - {field: drawing_number, label: T.R.S. DWG. NO., box: [187, 0.5, 287, 17.5]}
  - {field: sheet, box: [289, 0.5, 344, 17.5], align: center}
