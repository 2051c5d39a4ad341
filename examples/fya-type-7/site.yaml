# A made-up site for ODOT's second scenario: six phases, flashing yellow arrows on the main line,
# and a Type 7 head because the clear-out approach turns left only on a circular green.
format: 1
project:
  name: Depot Road Signal
  highway: River Highway
  county: Linn
  state: OR
  notes: [This is a made-up example. It is not a design for any real site.]
legs:
  north: {street: Depot Rd, bearing: 8, speed: 25, lanes_in: [LT, R], lanes_out: 1, sidewalk: 6, phase: 4}
  east:
    {street: Front Ave, bearing: 90, speed: 40, lanes_in: [L, T, TR], lanes_out: 2, sidewalk: 6, phase: 6,
     left_turn: {phase: 1, mode: fya}}
  south: {street: Depot Rd, bearing: 188, speed: 25, lanes_in: [LT, R], lanes_out: 1, sidewalk: 6, phase: 8}
  west:
    {street: Front Ave, bearing: 270, speed: 40, lanes_in: [L, T, TR], lanes_out: 2, sidewalk: 6, phase: 2,
     left_turn: {phase: 5, mode: fya}}
tracks:
  main: {crosses: north, at: 125, bearing: 90, speed: 30}
crossing: {railroad: River Short Line, usdot: 000000A, milepost: "7.85", warning: gates, cabinet: [95, 155]}
signal:
  backup_power: true
  interconnect_circuit: supervised
  cabinet: [70, 62]
  service_cabinet: [100, 62]
  phases:
    default: {yellow: 4.0, red: 1.0}
preemption: {design_vehicle: WB-50, clearance_time: 16}
