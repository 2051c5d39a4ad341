# A made-up site for ODOT's first scenario: eight phases, with a PCOI, a VCOI and a PTR sign.
format: 1
project:
  name: Mill Street Signal
  highway: Valley Highway
  county: Marion
  state: OR
  milepoint: "41.20"
  notes: [This is a made-up example. It is not a design for any real site.]
legs:
  north:
    {street: Mill St, bearing: 0, speed: 30, lanes_in: [L, TR], lanes_out: 1, sidewalk: 6, phase: 4, left_turn: {phase: 7}}
  east:
    {street: Main St, bearing: 90, speed: 35, lanes_in: [L, T, TR], lanes_out: 2, sidewalk: 6, phase: 6, left_turn: {phase: 1}}
  south:
    {street: Mill St, bearing: 180, speed: 30, lanes_in: [L, TR], lanes_out: 1, sidewalk: 6, phase: 8, left_turn: {phase: 3},
     grade: 0, stop_line: 53}
  west:
    {street: Main St, bearing: 270, speed: 35, lanes_in: [L, T, TR], lanes_out: 2, sidewalk: 6, phase: 2, left_turn: {phase: 5}}
tracks:
  main: {crosses: south, at: 140, bearing: 80, speed: 40}
crossing:
  railroad: Valley Railroad
  usdot: 000000A
  milepost: "12.3"
  trains_per_day: 8
  warning: gates
  cabinet: [85, -95]
signal:
  backup_power: true
  interconnect_circuit: supervised
  cabinet: [-65, -58]
  phases:
    default: {yellow: 3.5, red: 1.0}
preemption:
  design_vehicle: WB-50
  clearance_time: 18  # under ODOT's operation, vehicles clear within the railroad's warning time
obstructions:
  - {name: Feed store, kind: building, outline: [[70, -260], [190, -260], [190, -190], [70, -190]]}
  - {name: Oak stand, kind: trees, center: [-170, -260], radius: 45}
