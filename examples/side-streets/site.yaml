# A made-up site with the parts of a real street: bays, bike lanes, a slip lane, a side street and a spur.
format: 1
project:
  name: Depot Road Signal
  county: Linn
  state: OR
  notes: [This is a made-up example. It is not a design for any real site.]
legs:
  north:
    street: Depot Rd
    bearing: 0
    speed: 30
    lanes_in: [{turns: L, until: 110, taper: 60}, TR, bike]
    lanes_out: [T, bike]
    median: {width: 4, until: 300}
    sidewalk: 6
    phase: 4
    left_turn: {phase: 7}
  east:
    street: Harbor Ave
    bearing: 90
    speed: 35
    lanes_in: [{turns: L, until: 150, taper: 60}, T, TR]
    lanes_out: 2
    sidewalk: 6
    phase: 6
    left_turn: {phase: 1}
  south:
    street: Depot Rd
    bearing: 180
    speed: 30
    grade: 0
    lane_width: 12
    lanes_in:
      - {turns: L, until: 100, taper: 50}
      - T
      - {turns: R, until: 260, taper: 60, slip: {radius: 95, control: yield}}
    lanes_out: [T, bike]
    median: {width: 4, until: 330}
    offset: 3.5
    sidewalk: 6
    phase: 8
    left_turn: {phase: 3}
  west:
    street: Harbor Ave
    bearing: 270
    speed: 35
    lanes_in: [{turns: L, until: 150, taper: 60}, T, TR]
    lanes_out: 2
    corner_radius: 30
    sidewalk: 6
    phase: 2
    left_turn: {phase: 5}
streets:
  cannery: {street: Cannery Ln, meets: south, at: 290, bearing: 268, ends: 420, control: stop, sidewalk: 5}
tracks:
  main: {crosses: south, at: 190, bearing: 86, speed: 40}
  spur: {crosses: south, at: 450, bearing: 100, speed: 10, until: 160}
crossing:
  railroad: Valley Railroad
  usdot: 000000A
  milepost: "31.6"
  warning: gates
crossings:
  spur: {usdot: 000000A, milepost: "0.2", railroad: Port Terminal Railroad, warning: flashers}
signal:
  backup_power: true
  interconnect_circuit: supervised
  phases:
    default: {yellow: 4.0, red: 1.0}
preemption:
  design_vehicle: WB-50
  clearance_time: 22  # under ODOT's operation, vehicles clear within the railroad's warning time
