version: v2
modules:
  - path: proto
  # Imports that no Go module ships as source. `make generate` prints them from their descriptors.
  - path: .tools/protodeps
lint:
  use: [STANDARD, COMMENTS]
breaking:
  use: [FILE]
