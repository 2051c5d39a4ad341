# A made-up site for ODOT's third scenario: six phases, and a track so close that traffic stops
# before it. There is a PCOI and a PTR sign, and no VCOI.
format: 1
project:
  name: Cannery Lane Signal
  highway: Coast Highway
  county: Clatsop
  state: OR
  notes: [This is a made-up example. It is not a design for any real site.]
legs:
  north: {street: Cannery Ln, bearing: 0, speed: 25, lanes_in: [LTR], lanes_out: 1, sidewalk: 6, phase: 4}
  east:
    {street: Harbor Blvd, bearing: 90, speed: 35, lanes_in: [L, TR], lanes_out: 1, shoulder: 6, sidewalk: 6, phase: 6,
     left_turn: {phase: 1}}
  south: {street: Cannery Ln, bearing: 180, speed: 25, lanes_in: [LTR], lanes_out: 1, sidewalk: 6, phase: 8}
  west:
    {street: Harbor Blvd, bearing: 270, speed: 35, lanes_in: [L, TR], lanes_out: 1, shoulder: 6, sidewalk: 6, phase: 2,
     left_turn: {phase: 5}}
tracks:
  main: {crosses: south, at: 68, bearing: 90, speed: 10}
crossing: {railroad: Harbor Belt Line, usdot: 000000A, milepost: "2.1", warning: gates, cabinet: [75, -100]}
signal:
  backup_power: true
  interconnect_circuit: supervised
  cabinet: [60, 48]
  phases:
    default: {yellow: 3.5, red: 1.5}
preemption: {design_vehicle: SU, vcoi: false, clearance_time: 7}
