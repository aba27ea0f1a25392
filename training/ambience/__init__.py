"""The ambience model, which tells a room from the instruments that play in it."""
