# Tables go in the folders beside this file. Turn on `experimental` in memote.ini once there are some.
version: "0.1"
medium:
  path: media/
  definitions: {}
growth:
  path: growth/
  experiments: {}
essentiality:
  path: essentiality/
  experiments: {}
