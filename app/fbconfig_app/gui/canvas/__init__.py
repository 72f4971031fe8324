"""The wiring canvas draws a loop and takes the gestures. The core decides what may be wired."""
