title: Yield sign, R1-2
shapes:
  - {line: [[4.2, 0], [-2.6, 3.9], [-2.6, -3.9]], closed: true, weight: 0.45}
