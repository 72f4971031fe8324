"""The wiring canvas. What may be wired is decided in the core; here are the drawing and the gestures."""
