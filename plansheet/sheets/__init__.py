"""The sheets: one file each, composed from shared views inside one frame."""
