# A made-up site with four-quadrant gates over two tracks, a median, and advance preemption.
format: 1
project:
  name: Citrus Boulevard Quad Gates
  agency: Example County Public Works
  state: FL
  title_block: local-agency
  notes: [This is a made-up example. It is not a design for any real site.]
legs:
  north: {street: Palm Ave, bearing: 0, speed: 35, lanes_in: [L, TR], lanes_out: 1, sidewalk: 6, phase: 4, left_turn: {phase: 7}}
  east:
    {street: Citrus Blvd, bearing: 90, speed: 40, lanes_in: [L, T, TR], lanes_out: 2, median: 8, sidewalk: 6, phase: 6,
     left_turn: {phase: 1}}
  south: {street: Palm Ave, bearing: 180, speed: 35, lanes_in: [L, TR], lanes_out: 1, sidewalk: 6, phase: 8, left_turn: {phase: 3}}
  west:
    {street: Citrus Blvd, bearing: 270, speed: 40, lanes_in: [L, T, TR], lanes_out: 2, median: 8, sidewalk: 6, phase: 2,
     left_turn: {phase: 5}}
tracks:
  main-1: {crosses: east, at: 165, bearing: 5, speed: 79}
  main-2: {parallel_to: main-1, offset: 15}
crossing:
  railroad: Coastal Railway
  trains_per_day: 44
  warning: four-quadrant
  exit_gate_mode: dynamic
  exit_gate_fails: up
  gate_rise: 10
  health_monitoring: true
  constant_warning: true
signal:
  backup_power: true
  phases:
    default: {yellow: 4.4, red: 2.0}
preemption: {gate_down_circuit: true, ped_clearance: 5, apt_provided: 28, clearance_time: 4}
