"""The traffic signal: its phases, rings and faces, and the controller that times them."""
