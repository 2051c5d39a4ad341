# A signal with three legs, and a track across one of them.
# Every value here is made up: put in your site's own. A bare number is feet, mph, seconds, degrees or
# percent; 12'-6", 42.7 m, 1+40 and N 80 30 E are read too. Remove a leading "# " to use a line.
format: 1

project:
  name: New Project
  state: OR  # chooses the default operation and timing method
  # highway: OR 99E
  # city: Canby
  # county: Clackamas
  # designed_by: Your name

# Each leg runs outward from the middle of the intersection. A station is feet from there along the leg.
# A lane is its movements, or bike or parking, or a bay such as {turns: L, until: 150}.
legs:
  east:
    street: Main St
    bearing: 90  # degrees clockwise from north, pointing away from the intersection
    speed: 35  # posted
    lanes_in: [L, T, T]  # each lane's movements, from the driver's left
    lanes_out: 2
    phase: 6  # serves the through and right movements
    left_turn: {phase: 1}  # mode: protected, permissive, protected-permissive or fya
    # grade: 2  # positive when traffic climbs toward the intersection
    # median: 12  # or {width: 12, until: 300} if it ends
    # sidewalk: 6  # or {in: 6} on one side only
    # offset: 6  # toward its lanes in, to line up through lanes: 6 after adding a 12 ft right-turn lane
    # stop_line: 48  # its station; placed behind the crosswalk if left out
  south:
    street: Mill St
    bearing: 180
    speed: 30
    lanes_in: [L, R]
    lanes_out: 1
    phase: 8
  west:
    street: Main St
    bearing: 270
    speed: 35
    lanes_in: [T, TR]
    lanes_out: 2
    median: {width: 12, raised: false}  # paint that faces the left-turn lane, so that through lanes line up
    phase: 2
    # right_turn: {phase: A, on_red: false}  # an overlap's letter may stand for any phase

tracks:
  main:
    crosses: south  # the leg whose centerline it meets
    at: 140  # the station there
    bearing: 80  # the direction of the rails
    speed: 40  # the fastest train
  # second: {parallel_to: main, offset: 15}  # to the right, looking along the bearing

# Side streets and driveways.
streets:
  # elm: {street: Elm St, meets: south, at: 320, bearing: 270}

crossing:
  warning: gates  # gates, four-quadrant, flashers or passive
  # usdot: 123-456-A
  # railroad: The railroad's name
  # devices:  # stations, where they are known; the rest are placed by rule
  #   south:
  #     in: {gate: 163, stop_line: 171}  # or {pre_signal: true}, or {queue_cutter: true}

# Timing that is left out is assumed, and the report lists each assumption.
signal:
  # overlaps: {A: {phases: [2, 8]}}
  # phases:
  #   default: {yellow: 4, red: 1, walk: 7, min_green: 10}
  #   2: {yellow: 4.5, ped_clearance: 18}

preemption:
  # operation: advance  # odot, odot-advanced, advance, simultaneous or none
  # design_vehicle: WB-67  # P, SU, S-BUS 40, WB-50 or WB-67
  # apt_provided: 20  # seconds of advance preemption time that the railroad gives

# What may block a driver's view, in feet east and north of the origin.
obstructions:
  # - {name: Feed store, kind: building, outline: [[70, -190], [130, -190], [130, -240], [70, -240]]}
  # - {name: Oak, kind: trees, center: [-70, -200], radius: 15}
