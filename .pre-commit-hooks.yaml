- id: rotcheck
  name: rotcheck
  description: Finds the conventions and bugs of the rotation code in this repository.
  entry: rotcheck check .
  language: python
  additional_dependencies: [".[c]"]
  types_or: [python, javascript, ts, c]
  pass_filenames: false
  require_serial: true
